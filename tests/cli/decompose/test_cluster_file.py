"""The partitions that other programs write."""

from pathlib import Path

import networkx as nx
import pytest

ORDER = [3, 9, 1, 10, 2, 4, 5, 6, 7, 8]


def rows(top, row, order=ORDER):
    lines = (row.format(n=n, v=v, c=v // 6, m=v // 6 + 1) + "\n" for n, v in enumerate(order))
    return top + "".join(lines)


FILES = {
    "metis": rows("", "{c}", sorted(ORDER)),
    "pajek": rows("*Vertices 10\n", "{m}", sorted(ORDER)),
    "snap": "# two\n1\t2\t3\t4\t5\n6\t7\t8\t9\t10\n",
    "snap with commas": "1,2,3,4,5\n6,7,8,9,10\n",
    "infomap": rows("# v2.8.0\n# module level 1\n# node_id module flow\n", "{v} {m} 0.1"),
    "infomap without names": rows("", "{v} {m} 0.1"),
    "infomap's tree": rows("# path flow name node_id\n", '{m}:{n} 0.1 "no. {n}" {v}'),
    "infomap's flow tree": rows("", '{m}:1:{n} 0.1 "{v}" {v}') + "*Links undirected\n1 2 0.1\n",
    "pandas": rows(",node,community\n", "{n},{v},{c}"),
    "pandas without names": rows(",0,1\n", "{n},{v},{c}"),
    "pandas without an index": rows("0,1\n", "{v},{c}"),
    "pandas with an index from 1": rows(",who,side\n", "{v},{v}.0,{c}.0"),
    "pandas' series": rows(",0\n", "{v},{c}"),
    "the cluster first": rows("cluster\tvertex\n", "{m}\t{v}"),
    "gephi": rows("Id,Label,timeset,modularity_class,Degree\n", "{v},no. {n},,{c},4"),
    "gephi by label": rows("Id;Label;modularity_class\n", "{n};{v};{c}"),
}


@pytest.fixture
def check(xprune):
    def run(text, *options):
        Path("parts").write_text(text)
        pairs = [(u + 1, v + 1) for u, v in nx.barbell_graph(5, 0).edges][::-1]
        Path("g.txt").write_text("".join(f"{u} {v} 2.5\n" for u, v in pairs))
        return xprune("decompose", "g.txt", "--phi", "1/5", "--check", "parts", *options)

    return run


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_is_the_same_partition(check, kind):
    found = check(FILES[kind], "--json").json
    assert (found["clusters"], found["cut_edges"], found["verdict"]) == (2, 1, "pass")


@pytest.mark.parametrize(
    ("text", "clusters"), [("1 2\n3 4\n5 6\n7 8\n9 10\n", 5), ("1\n2 3 4 5\n6 7 8\n9 10\n", 4)]
)
def test_short_lines_may_be_clusters_too(check, text, clusters):
    assert check(text, "--json").json["clusters"] == clusters


def test_communities_that_overlap_are_no_partition(check):
    assert check("1 2 3 4 5 6\n5 6 7 8 9 10\n").status == 1


def test_a_line_too_few_is_refused(check):
    ended = check(FILES["metis"][2:])
    assert ended.status == 2 and "each of the 10 vertices" in ended.err


def test_the_verdict_is_about_the_unweighted_graph(check):
    ended = check(FILES["metis"])
    assert "weights" in ended.err and "unweighted" in ended.out


def test_a_guarded_label_names_the_output_that_keeps_it_exact(xprune):
    Path("g.csv").write_text("source,target\n@ann,bo\n")
    command = "decompose", "g.csv", "--phi", "1/5", "--output"
    assert "--output c.txt keeps them exact" in xprune(*command, "c.csv").err
    assert "exact" not in xprune(*command, "c.txt").err
    assert Path("c.txt").read_text() == "@ann 0\nbo 0\n"
