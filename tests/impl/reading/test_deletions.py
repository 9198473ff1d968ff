import gzip
import random
import sys
from types import SimpleNamespace

import pytest

from expander_pruning.reading import read_deletions, read_graph_list
from expander_spec.errors import InputError
from impl.reading.comparing import Pipe

NUMBERS = "1 2\n2 3\n3 1\n"
WORDS = "New York,Zoë\nZoë,#3\nNew,York\nYork,Zoë\n"


@pytest.fixture
def deleted(read, saved):
    def deletions(graph_text, content, notes=None):
        graph = read(graph_text)
        notify = ([] if notes is None else notes).append
        found = read_deletions(saved(content, "deletions"), graph, notify=notify)
        return [(line, graph.labels[u], graph.labels[v]) for line, u, v in found]

    return deletions


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        ("1 2\n3 2", (1, 2)),
        ("# first\n\n1\t2\t0.5\n% second\n3\t2\t0.5\n", (3, 5)),
        ("\ufefffrom,to\r\n1,2\r\n,\r\n3,2\r\n", (2, 4)),
        ("Edges from the core to delete\nsource;target\n1;2\n3;2\n", (3, 4)),
        ("time,source,target\n3,1,2\n1,3,2\n", (2, 3)),
        ("# time source target\n3 1 2\n1 3 2\n", (2, 3)),
        (",von,nach\n0,1,2\n1,3,2\n", (2, 3)),
        ("wer wen\n1 2\n3 2\n", (2, 3)),
        ('"1","2","a\nb"\n"3","2",c\n', (1, 3)),
        ("1.0, 2.0\n03, 2\n", (1, 2)),
        ("1 -> 2\n3 -> 2\n", (1, 2)),
        ("1 2\r3 2\r".encode("utf-16"), (1, 2)),
        # Named, since the bytes hold the time and parallel workers must agree on names.
        pytest.param(gzip.compress(b"1 2\n3 2\n"), (1, 2), id="gzip"),
    ],
)
def test_every_layout_gives_the_same_deletions(deleted, content, lines):
    assert deleted(NUMBERS, content) == [(lines[0], 1, 2), (lines[1], 3, 2)]


@pytest.mark.parametrize(
    "content",
    ["New York\tZoë\n#3\tZoë\n", '"New York" Zoe\u0308\n#3 Zoë\n', b"New York;Zo\xeb\n#3;Zo\xeb\n"],
)
def test_the_graph_decides_what_a_label_is(deleted, content):
    assert deleted(WORDS, content) == [(1, "New York", "Zoë"), (2, "#3", "Zoë")]


@pytest.mark.parametrize(
    ("graph", "content", "message"),
    [
        (NUMBERS, "1 2\n\n2 9\n", "deletions: line 3: the graph has no vertex 9$"),
        (NUMBERS, "8 9\n1 2\n", "line 1: the graph has no vertex 8"),
        (NUMBERS, "x 1\n1 2\n", "line 1: the graph has no vertex 'x'"),
        (NUMBERS, "1 2\nx y\n", "line 2: the graph has no vertex 'x'"),
        (NUMBERS, "u v\ngene1 gene2\n1 2\n", "line 2: the graph has no vertex 'gene1'"),
        (NUMBERS, "x y\n", "line 1: the graph has no vertex 'x'"),
        (NUMBERS, "1\n1 2\n", "line 1: expected two labels"),
        (NUMBERS, "1.000 2\n", "no vertex '1.000'"),
        (NUMBERS + "7 8\n", "7 8\n", "no vertex 7 in the part that is used"),
        (WORDS, "Rome,Oslo\nYork,Zoë\n", "line 1: .*'Rome'; if this line is a heading"),
        (WORDS, "New York\tRome\n", "line 1: the graph has no vertex 'Rome'"),
    ],
)
def test_faults_are_named(deleted, graph, content, message):
    with pytest.raises(InputError, match=message):
        deleted(graph, content)


def test_lines_that_are_passed_over_are_reported(deleted):
    notes = []
    assert deleted(NUMBERS, "Monday\nsource,target\n", notes) == []
    assert notes == ["took line 1, 'Monday', for a title or a heading", "holds no deletions"]


def test_standard_input_is_never_read_ahead(read, monkeypatch):
    graph, pipe = read(NUMBERS), Pipe(b"1 2\n", b"2", b" 3\r", b"\n3 1\n")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
    seen = [(*deletion, len(pipe.unread)) for deletion in read_deletions("-", graph)]
    assert seen == [(1, 0, 1, 3), (2, 1, 2, 1), (3, 2, 0, 0)]


def test_a_list_of_graphs_is_never_read_ahead(monkeypatch):
    pipe = Pipe(b"A_\n", b"Bw\n")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
    assert [(table.size, len(pipe.unread)) for _, table in read_graph_list("-")] == [(2, 1), (3, 0)]


def test_mangled_deletions_are_read_or_refused(deleted):
    draw, refusals = random.Random(0), 0
    words = ["1", "2", "3", "1,2", "\n", "\n", " ", ",", ";", "\t", '"', "#", "x", "from,to", "é"]
    for _ in range(200):
        try:
            found = deleted(NUMBERS, "".join(draw.choices(words, k=draw.randint(1, 9))))
        except InputError as error:
            refusals += 1
            assert "line" in str(error)
        else:
            assert all({u, v} <= {1, 2, 3} for _, u, v in found)
    assert 0 < refusals < 200


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("1 2 -1 2000\n2 3 +1 2001\n", 2),
        ("1 2 1 2000\n2 3 -1 2001\n", 1),
        ("% sym dynamic\n1 2 1 2000\n", 2),
        ("- 1 2\n+ 1 2\n", 2),
        ("1990 + 1 2\n", 1),
        ("+1 2 3\n", 1),
        ("+1 2\n", 1),
        ("u,v,op\n1,2,remove\n2,3,add\n", 3),
    ],
)
def test_an_insertion_is_refused(deleted, content, line):
    with pytest.raises(InputError, match=f"line {line}: this is an insertion"):
        deleted(NUMBERS, content)


@pytest.mark.parametrize(
    "content", ["- 1 2\n", "1 2 -1 2000\n", "1 2 1\n", "2020-01-01,1,2\n", "1\tpp\t2\n"]
)
def test_a_deletion_may_have_a_sign_a_weight_a_date_or_a_relation(deleted, content):
    assert deleted(NUMBERS, content) == [(1, 1, 2)]


def test_a_label_may_start_with_a_plus(deleted):
    assert deleted("+4912 Bo\nBo Al\n", "+4912 Bo\n") == [(1, "+4912", "Bo")]


@pytest.mark.parametrize("heading", ["Column1,Column2,Column3", "t,i,j"])
def test_deletions_are_laid_out_like_their_graph(deleted, heading):
    rows = [f"2020-01-0{v},{v},{v % 5 + 1}\n" for v in range(1, 6)]
    assert deleted(f"{heading}\n" + "".join(rows), f"{heading}\n{rows[1]}") == [(2, 2, 3)]


def test_pandas_heading_is_no_deletion(deleted):
    assert deleted(NUMBERS, "0,1\n1,2\n") == deleted(NUMBERS, ",0,1\n0,1,2\n") == [(2, 1, 2)]


def test_a_guessed_encoding_is_named_as_the_likely_cause(deleted):
    with pytest.raises(InputError, match=r"line 1: .* encoding was guessed: name it with --enc"):
        deleted("東京,大阪\n".encode("gbk"), "東京 大阪\n")


@pytest.mark.parametrize(
    "content",
    [
        "start,end,from,to\n2020-01-01,2020-02-01,1,2\n",
        "Column1,Column2,Column3,op\n1,2\n",
        "0,1,2\n1,2,3\n",
        "time,op,x,y\n3,remove,1,2\n",
    ],
)
def test_a_heading_is_read_as_in_any_table(deleted, content):
    assert deleted(NUMBERS, content) == [(2, 1, 2)]
