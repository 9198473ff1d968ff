"""Timed lists and directed streams, as the updates of a simple graph."""

import random
import sys
from types import SimpleNamespace

import pytest

from expander_pruning.reading import read_updates
from expander_spec.errors import InputError
from impl.reading.comparing import Pipe, edges_of, weighed, weights_of

DRAW = random.Random(0)
CONTACTS = [(DRAW.randint(1, 7), DRAW.randint(1, 7), 10 * (n // 2)) for n in range(60)]
CONTACTS[0] = (1, 2, 0)
EGO = [(1, 2 + n % 5, 10 * n) for n in range(12)]

TIMED = [
    ("", "{u} {v} {t}"),
    ("", "{u} {v} {epoch}"),
    ("", "{epoch} {u} {v}"),
    ("", "{u} {v} {w} {epoch}"),
    ("", "{u},{v},{date}"),
    ("", "{u} {v} {date}"),
    ("src dst time\n", "{u} {v} {t}"),
    ("Calls\n\nwhen;from;to;count\n", "{date};{u};{v};{w}"),
    ("% sym positive\n", "{u} {v} {w} {t}"),
    ("% asym positive\n", "{u} {v} 1 {epoch}"),
    ("", "{t} + {u} {v} {w}"),
]


def written(top, row, contacts):
    rows = (
        row.format(
            u=u,
            v=v,
            t=t,
            w=(u + 2 * t) % 3 + 0.5,
            epoch=1_700_000_000 + t,
            date=f"2024-03-01 12:{t // 60:02}:{t % 60:02}",
        )
        for u, v, t in contacts
    )
    return top + "\n".join(rows) + "\n"


def replayed(updates, edges=()):
    """As strict as a sparsifier."""
    edges = dict(edges)
    for _, inserts, u, v, weight in updates:
        assert u != v and inserts == (frozenset((u, v)) not in edges)
        if inserts:
            edges[frozenset((u, v))] = weight
        else:
            del edges[frozenset((u, v))]
    return edges


@pytest.mark.parametrize("contacts", [CONTACTS, EGO], ids=["random", "from vertex 1"])
@pytest.mark.parametrize(("top", "row"), TIMED)
def test_a_timed_list_replays_as_it_loads(saved, read, top, row, contacts):
    text = written(top, row, contacts)
    found = replayed(read_updates(saved(text)))
    assert found.keys() == {frozenset((u, v)) for u, v, _ in contacts if u != v}
    assert found == weights_of(read(text, weighted=True, whole=True))


@pytest.mark.parametrize("window", [10, "30", "1m", 45.5])
@pytest.mark.parametrize(("top", "row"), TIMED)
def test_an_edge_leaves_a_window_after_its_last_mention(saved, read, top, row, window):
    cutoff = CONTACTS[-1][2] - float(60 if window == "1m" else window)
    recent = {frozenset((u, v)) for u, v, t in CONTACTS if t > cutoff and u != v}
    text = written(top, row, CONTACTS)
    assert replayed(read_updates(saved(text), window=window)).keys() == recent
    assert edges_of(read(text, window=window, whole=True)).keys() == recent


def test_a_window_with_a_unit_knows_milliseconds(saved):
    path = saved("1 2 1700000000000\n2 3 1700000030000\n3 4 1700000070000\n")
    assert [len(replayed(read_updates(path, window=window))) for window in ("1m", 60)] == [2, 1]


def test_a_file_is_put_in_order_but_a_pipe_must_be_in_it(saved, monkeypatch):
    text = "u v time\n1 2 50\n2 3 10\n3 4 45\n"
    updates = [update[:4] for update in read_updates(saved(text), window=20)]
    assert updates == [(3, True, 2, 3), (4, False, 2, 3), (4, True, 3, 4), (2, True, 1, 2)]
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=Pipe(text.encode())))
    with pytest.raises(InputError, match="line 3: the time goes back"):
        list(read_updates("-", window=20))


@pytest.mark.parametrize("top", [[], [b"Calls\n", b"src,dst,time\n"]])
def test_a_timed_list_is_answered_as_it_arrives(monkeypatch, top):
    pipe = Pipe(*top, b"1,2,1700000000\n", b"1,3,1700000060\n")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
    seen = [(*update[1:], len(pipe.unread)) for update in read_updates("-")]
    assert seen == [(True, 1, 2, 1, 1), (True, 1, 3, 1, 0)]


def test_a_repeat_of_an_edge_of_the_first_graph_is_no_error(saved, read):
    graph = read("1 2\n2 3\n", weighted=True)
    updates = read_updates(saved("u v time\n2 1 5\n3 4 6\n4 5 15\n"), graph, window=10)
    assert replayed(updates, weights_of(graph)) == weighed([(2, 3, 1), (3, 4, 1), (4, 5, 1)])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("% asym dynamic\n", "{u} {v} {s}1 {t}"),
        ("% asym dynamic\n", "{u} {v} {s}1"),
        ("# Directed graph\n", "{s} {u} {v} {w}"),
        ("op,source,target,type,weight\n", "{s},{u},{v},Directed,{w}"),
        ("time,op,from,to,weight\n", "{t},{s},{u},{v},{w}"),
    ],
)
def test_a_directed_stream_replays_as_it_loads(saved, read, top, row, seed):
    draw, arcs, rows = random.Random(seed), {}, []
    for t in range(80):
        arc, weight = tuple(draw.sample(range(1, 6), 2)), draw.randint(1, 9)
        sign = "-" if arcs.pop(arc, None) else "+"
        arcs |= {arc: weight if "{w}" in row else 1} if sign == "+" else {}
        rows.append(row.format(u=arc[0], v=arc[1], s=sign, t=t, w=weight) + "\n")
    right = weighed((u, v, max(w, arcs.get((v, u), 0))) for (u, v), w in arcs.items())
    assert replayed(read_updates(saved(text := top + "".join(rows)))) == right
    assert weights_of(read(text, weighted=True, whole=True)) == right


@pytest.mark.parametrize("times", [(1700000000, 1700000050, 1700000090), (3, 50, 90), (0, 5, 9)])
def test_what_follows_the_ends_of_a_deletion_too_and_rises_is_a_time(saved, times):
    text = "+ 1 2 {}\n+ 2 3 {}\n- 1 2 {}\n".format(*times)
    assert replayed(read_updates(saved(text))) == weighed([(2, 3, 1)])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1 2 5\n1 3 2\n1 4 9\n", {}, "line 1: expected an update .* --time"),
        ("src,dst,weight\n1,2,5\n1,3,7\n", {}, "line 2: expected an update"),
        ("+ 1 2\n", {"window": 5}, "--window needs a column of times"),
        ("u,v,date\n1,2,01/02/2024\n", {"window": 5}, "line 2: a time is a number, or a date"),
        ("time,op,u,v\n1,add.,a,b\n2,add,b,c\n", {}, "line 2: expected an update"),
        ("op,u,v\nad,1,2\nadd,2,3\n", {}, "line 2: expected an update"),
        ("add. 1 2\nadd 2 3\nadd 3 4\n", {}, "line 1: expected an update"),
        ("DGS004\ng 0 0\nan 1\nae e 1 2\n", {}, "GraphStream's DGS"),
    ],
)
def test_what_is_no_stream_is_refused(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        list(read_updates(saved(text), **options))


@pytest.mark.parametrize("row", ["1 {u} {v}", "1 {u} {v} {w}", "{t} 1 {u} {v}"])
@pytest.mark.parametrize(
    "pairs", ["12 23 24", "12 41 34", "12 34", "ab ac db", "bd ab ad", "13 14 15 23 45"]
)
def test_a_bare_1_is_a_sign_in_a_short_file_if_edges_follow_it(saved, row, pairs):
    edges = [(*(int(end) if end.isdigit() else end for end in pair),) for pair in pairs.split()]
    rows = [row.format(u=u, v=v, w=2 + n, t=100 + 7 * n) for n, (u, v) in enumerate(edges)]
    found = [update[1:] for update in read_updates(saved("\n".join(rows)))]
    assert found == [(True, *edge, 2 + n if "{w}" in row else 1) for n, edge in enumerate(edges)]


@pytest.mark.parametrize(
    "text",
    [
        "1 2 0\n1 3 1\n1 4 2\n",
        "1 2 1\n1 3 20\n1 4 45\n",
        "1 1 5\n1 2 20\n1 3 45\n1 4 46\n",
        "1 2 1 1700000000\n1 3 2 1700000009\n1 4 3 1700000019\n",
        "2,1,10,1407470400\n3,1,10,1406539200\n4,1,10,1405713600\n",
    ],
)
def test_the_contacts_of_vertex_1_have_no_sign(saved, text):
    assert replayed(read_updates(saved(text))).keys() == {frozenset((1, v)) for v in (2, 3, 4)}


@pytest.mark.parametrize(
    "text",
    [
        "source,target,rating,time\n1,2,1,5\n1,2,-1,9\n2,3,1,11\n",
        "source\ttarget\tTIMESTAMP\tLINK_SENTIMENT\n1\t2\t5\t1\n1\t2\t9\t-1\n2\t3\t11\t1\n",
        "1,2,1,1407470400\n1,2,-1,1407470500\n2,3,7,1407470600\n",
    ],
)
def test_a_rating_of_minus_1_deletes_nothing(saved, read, text):
    edges = replayed(read_updates(saved(text), weighted=False)).keys()
    assert edges == edges_of(read(text)).keys() == {frozenset((1, 2)), frozenset((2, 3))}


@pytest.mark.parametrize(
    ("top", "times"),
    [
        *(("", [f"{1_700_000_000 + t}{'0' * n}" for t in (0, 30, 70)]) for n in (0, 3, 6, 9)),
        ("", [f"{999_999_980 + t}000.0" for t in (0, 30, 70)]),
        ("u,v,when\n", [f"2024-03-01 12:{t} UTC" for t in ("00:00", "00:30", "01:10")]),
        ("u,v,date,time\n", ["2024-03-01,23:59:00", "2024-03-01,23:59:30", "2024-03-02,00:00:10"]),
    ],
)
def test_a_window_with_a_unit_knows_how_times_are_written(saved, top, times):
    text = top + "".join(f"{n + 2},{n + 3},{time}\n" for n, time in enumerate(times))
    assert replayed(read_updates(saved(text), window="1m")) == weighed([(3, 4, 1), (4, 5, 1)])
