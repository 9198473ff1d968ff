import csv
import sys
from types import SimpleNamespace

import pytest

from expander_pruning.reading import read_graph, read_updates
from expander_spec.errors import InputError
from impl.reading.comparing import Pipe, bag, edges_of, said, weighed, weights_of

STREAM = [(True, 5, 2, 3), (True, 2, 7, 0.5), (True, 7, 5, 2), (False, 2, 5, 1), (True, 7, 9, 4)]
NAMES = {5: "Zoë", 2: "Bo", 7: "Al", 9: "Eve"}

FORMS = [
    ("", "{s} {u} {v}"),
    ("", "{s} {u} {v} {w}"),
    ("", "{t}\t{s}\t{u}\t{v}"),
    ("# year\top\tu\tv\n", "{t}\t{s}\t{u}\t{v}"),
    ("", "{t},{s},{u},{v},{w}"),
    ("", "2020-01-0{n};{s};{u};{v}"),
    ("", "2020-01-0{n} 12:00:00 {s} {u} {v}"),
    ("", "{u} {v} {s}"),
    ("", "{t} {u} {v} {s}"),
    ("% sym dynamic\n% 5 9 9\n", "{u} {v} {s}1 {t}"),
    ("", "{u} {v} {s}1 {t}"),
    ("", "{u} {v} {one} {t}"),
    ("", "{s}1 {u} {v}"),
    ("", "{word} {u} {v}"),
    ("", "{u} {v} 160000{t} {s}"),
    ("", "{s} 2020-01-0{n} {u} {v}"),
    ("", "1,00{n}\t{s}\t{u}\t{v}"),
    ("# u v time op\n", "{u} {v} {t} {s}"),
    ("op,source,target,weight\n", "{word},{u},{v},{w}"),
    ("Changes\n\ntime;op;u;v\n", "{t};{s};{u};{v}"),
    ("target,weight,source,action\n", "{v},{w},{u},{word}"),
    (",time,op,u,v\n", "{n},{t},{s},{u},{v}"),
    ('"op","u","v"\n', '"{s}","{u}","{v}"'),
]


def written(top, row, stream):
    rows = (
        row.format(
            s="+" if inserts else "-",
            one=1 if inserts else -1,
            word="add" if inserts else "Delete",
            u=u,
            v=v,
            w=weight if inserts else "",
            n=n,
            t=1990 + n,
        )
        for n, (inserts, u, v, weight) in enumerate(stream, 1)
    )
    return top + "\n".join(rows) + "\n"


@pytest.fixture
def updates(saved):
    return lambda content, **options: list(read_updates(saved(content, "updates"), **options))


@pytest.mark.parametrize("names", [{}, NAMES], ids=["numbers", "words"])
@pytest.mark.parametrize(("top", "row"), FORMS)
def test_every_form_gives_the_same_updates_and_final_state(updates, read, top, row, names):
    stream = [
        (inserts, names.get(u, u), names.get(v, v), weight if "{w}" in row else 1)
        for inserts, u, v, weight in STREAM
    ]
    text, first = written(top, row, stream), top.count("\n") + 1
    assert updates(text) == [(line, *update) for line, update in enumerate(stream, first)]
    graph = read(text, weighted=True, whole=True)
    assert weights_of(graph) == weighed(stream[n][1:] for n in (1, 2, 4))
    assert "4 insertions and 1 deletion" in said(graph)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n", "line 1: expected an update"),
        ("+ 1 2\n3 4\n", "line 2: expected an update"),
        ("+ 1 2\n+ 3\n", "line 2: expected an update"),
        ("+ 1 2\n* 3 4\n", "line 2: expected an update"),
        ("a b\n+ a c\n", "line 1: expected an update"),
        ("+,1,2\n+,NaN,2\n", "line 2: 'NaN' stands where"),
        *((f"+ 1 2\n+ 2 3 {bad}\n", "line 2: a weight is") for bad in ("0", "-2", "nan", "x")),
    ],
)
def test_faults_are_named(updates, text, message):
    with pytest.raises(InputError, match=f"updates: {message}"):
        updates(text)


def test_lines_before_a_bad_one_are_answered_as_they_arrive(monkeypatch):
    pipe = Pipe(b"+ 1 2\n", b"- 1", b" 2\r", b"\n+ 3\n")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
    stream = read_updates("-")
    assert (next(stream), len(pipe.unread)) == ((1, True, 1, 2, 1), 3)
    assert (next(stream), len(pipe.unread)) == ((2, False, 1, 2, 1), 1)
    with pytest.raises(InputError, match="standard input: line 3"):
        next(stream)


def test_a_vertex_of_the_graph_comes_out_under_its_label(read, updates):
    graph = read('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n')
    assert updates("- 1 b\n+ a new\n", graph=graph) == [
        (1, False, "a", "b", 1),
        (2, True, "a", "new", 1),
    ]


def test_a_pair_may_come_back_and_may_have_copies(read):
    text = "+ 1 2\n- 2 1\n+ 1 2\n+ 2 3\n+ 3 2\n+ 2 3\n- 2 3\n- 1 3\n"
    graph = read(text, multigraph=True)
    assert edges_of(graph) == bag([(1, 2), (2, 3), (2, 3)])
    assert "ignored 1 deletion of an edge that was not there" in said(graph)


def test_whole_numbers_with_a_point_do_not_hide_a_stream(read):
    assert edges_of(read(written("", "{t}.0 {s} {u}.0 {v}.0", STREAM))) == bag(
        [(2, 7), (7, 5), (7, 9)]
    )


@pytest.mark.parametrize(("plus", "minus"), [("1", "0"), ("up", "down")])
def test_a_stream_with_other_signs_is_pointed_out(read, plus, minus):
    text = f"5,2,{plus}\n2,7,{plus}\n7,5,{plus}\n2,5,{minus}\n7,2,{minus}\n"
    assert f"if they delete an edge, write - for it, and + for '{plus}'" in said(read(text))
    assert "delete" not in said(read(text + f"7,9,{minus}\n"))


def test_a_sign_that_is_joined_to_a_vertex_is_refused(read):
    with pytest.raises(InputError, match=r"line 1: .* separate them from the vertex"):
        read(written("", "{s}{u} {v}", STREAM))


def test_the_signs_of_a_signed_graph_delete_nothing(read):
    text = "1 2 1\n2 3 -1\n3 4 1\n4 1 -1\n"
    assert read(text).source.edges == 4
    assert read(text, format="updates").source.edges == 2


def test_published_streams_have_their_known_counts(published):
    folder = published.with_name("streams")
    if not folder.is_dir():
        pytest.skip("the published streams are not beside this checkout")
    with (folder / "facts.tsv").open(encoding="utf-8") as facts:
        rows = list(csv.DictReader(facts, delimiter="\t"))
    assert rows
    for row in rows:
        signs = [update.inserts for update in read_updates(folder / row["file"])]
        found = signs.count(True), signs.count(False), read_graph(folder / row["file"]).source.edges
        assert found == tuple(int(row[k]) for k in ("insertions", "deletions", "edges_at_the_end"))


@pytest.mark.parametrize("names", [{}, NAMES], ids=["numbers", "words"])
@pytest.mark.parametrize("title", ["Updates of the day\n", "Updates\nof the day\n"])
def test_a_title_and_an_unknown_heading_may_come_a_line_at_a_time(monkeypatch, title, names):
    stream = [(inserts, names.get(u, u), names.get(v, v), 1) for inserts, u, v, _ in STREAM]
    text = written(title + "Zeit;Aktion;Wer;Wen\n", "{t};{s};{u};{v}", stream)
    pipe = Pipe(*text.encode().splitlines(keepends=True))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
    seen = [(*update[1:], len(pipe.unread)) for update in read_updates("-")]
    assert seen == [(*update, len(stream) - n) for n, update in enumerate(stream, 1)]


@pytest.mark.parametrize("rows", ["122 231 241", "123 143 314", "131 234 242 343"])
def test_sorted_ends_before_a_weight_and_a_sign_are_no_times(read, rows):
    graph = read("".join(f"{' '.join(row)} +\n" for row in rows.split()), weighted=True)
    assert weights_of(graph) == weighed(map(int, row) for row in rows.split())


def test_the_arcs_of_a_dimacs_file_are_insertions(updates):
    text = "c roads\nc of a town\np sp 3 2\na 1 2 70\na 2 3 5\n"
    assert updates(text) == [(4, True, 1, 2, 70), (5, True, 2, 3, 5)]
