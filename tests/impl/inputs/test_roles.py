"""Which column is the weight: alike in a table, a stream and a data frame."""

import io
import warnings

import networkx as nx
import pandas as pd
import pytest

from expander_pruning.inputs.objects import any_graph
from expander_pruning.reading import read_graph, read_updates
from expander_spec.errors import InputError
from impl.reading.comparing import said, weighed, weights_of

PAIRS = [(u + 1, v + 1) for u, v in nx.petersen_graph().edges]
WEIGHTS = [(7 * n) % 11 + 40.5 for n in range(len(PAIRS))]
WEIGHTED = weighed((*pair, weight) for pair, weight in zip(PAIRS, WEIGHTS, strict=True))
UNWEIGHTED = dict.fromkeys(WEIGHTED, 1)


def table(top, row, pairs=PAIRS):
    rows = (
        row.format(
            u=u,
            v=v,
            w=WEIGHTS[n % len(WEIGHTS)],
            n=n + 1,
            zero=n,
            key=900_111 + (n * 37) % 101,
            year=1990 + (n * 7) % 23,
            day=20240301 + n,
            epoch=1_700_000_000 + (n * 7919) % 1000,
            millis=1_700_000_000_000 + n,
            elapsed=3 + 50 * n,
            start=40 * n,
        )
        for n, (u, v) in enumerate(pairs)
    )
    return top + "\n".join(rows) + "\n"


@pytest.fixture
def path(tmp_path):
    def save(text):
        (tmp_path / "g").write_text(text)
        return tmp_path / "g"

    return save


def three_ways(path, heading, row):
    """The weights from a file, from the same with a sign on each row, and from its data frame."""
    text = table(heading and heading + "\n", row)
    yield weights_of(read_graph(path(text), weighted=True))
    signed = table(heading and f"op,{heading}\n", "+," + row)
    yield weighed(update[2:] for update in read_updates(path(signed)))
    if heading or row.count(",") == 2:
        frame = pd.read_csv(io.StringIO(text), header=0 if heading else None)
        with warnings.catch_warnings(action="ignore"):
            yield weights_of(any_graph(frame, weighted=True))


NAMES = [
    "Id",
    "ID",
    "edge_id",
    "EdgeID",
    "roadId",
    "id_link",
    "label",
    "Edge Label",
    "key",
    "osmid",
]
NAMES += ["index", "#", "flight_number", "zip", "road_class", "community", "year", "Season Year"]
NAMES += ["elapsed_seconds", "created_at", "start_time", "time (s)", "unixtime"]
NAMES += ["TXID", "pmid", "Identifier", "labels", "src_port", "lat", "week", "round", "timestep"]
MEASURES = ["weight", "Weight (kg)", "length", "length_m", "distanceKm", "edge_cost", "travel_time"]
MEASURES += ["call_count", "trips_per_day", "duration", "min_transfer_time"]


@pytest.mark.parametrize("name", NAMES)
def test_a_heading_that_names_or_dates_an_edge_is_no_weight(path, name):
    for found in three_ways(path, f"source,target,{name}", "{u},{v},{key}"):
        assert found == UNWEIGHTED
    for found in three_ways(path, f"source,target,{name},length_m", "{u},{v},{key},{w}"):
        assert found == WEIGHTED


@pytest.mark.parametrize("name", MEASURES)
def test_a_heading_that_measures_is_the_weight_wherever_it_stands(path, name):
    for found in three_ways(path, f"lanes,{name},from,to", "{key},{w},{u},{v}"):
        assert found == WEIGHTED


@pytest.mark.parametrize("cell", ["n", "zero", "year", "day", "epoch", "millis", "start"])
def test_a_time_or_a_counter_without_a_heading_is_no_weight(path, cell):
    for found in three_ways(path, "", f"{{u}},{{v}},{{{cell}}}"):
        assert found == UNWEIGHTED
    for row in (f"{{u}},{{v}},{{{cell}}},{{w}}", f"{{u}},{{v}},{{w}},{{{cell}}}"):
        for found in three_ways(path, "", row):
            assert found == WEIGHTED


def test_rising_numbers_are_times_if_an_edge_comes_again_and_the_options_settle_it(path):
    once, twice = (table("", "{u} {v} {elapsed}", PAIRS * n) for n in (1, 2))
    for text, is_weighted in ((once, True), (twice, False)):
        guessed = read_graph(path(text), weighted=True)
        assert (weights_of(guessed) != UNWEIGHTED) == is_weighted
        assert "--time, --weight or --unweighted" in said(guessed)
        timed, weighted = (
            read_graph(path(text), weighted=True, **{k: 3}) for k in ("time", "weight")
        )
        assert weights_of(timed) == UNWEIGHTED != weights_of(weighted)
        assert "--unweighted" not in said(timed) + said(weighted)


def test_the_users_word_beats_the_heading_and_moves_the_ends(path):
    graph = read_graph(path(table("id,a,b\n", "{w},{u},{v}")), weighted=True, weight="id")
    assert weights_of(graph) == WEIGHTED


def test_a_heading_in_another_language_is_a_weight_with_a_notice(path):
    graph = read_graph(path(table("von;nach;Gewicht\n", "{u};{v};{w}")), weighted=True)
    assert weights_of(graph) == WEIGHTED
    assert "--unweighted" in said(graph)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weight": "cost"}, "no column is called 'cost'"),
        ({"weight": 3, "time": "c"}, "one column twice"),
        ({"weight": 1, "columns": "1,2,3"}, "different weights"),
        ({"time": 0}, "a number from 1"),
        ({"window": "soon"}, "a window is a time above 0"),
        ({"window": 0}, "a window is a time above 0"),
    ],
)
def test_options_that_make_no_sense_are_refused(path, options, message):
    with pytest.raises(InputError, match=message):
        read_graph(path(table("a,b,c\n", "{u},{v},{w}")), **options)


@pytest.mark.parametrize(
    ("cells", "weights"),
    [
        ("0,5 1,125 3,75", [0.5, 1.125, 3.75]),
        ("1,125 2,250 0,125", [1.125, 2.25, 0.125]),
        ("0,5 1.125 1.250,75", [0.5, 1125, 1250.75]),
        ("1.125 2.250 3", [1.125, 2.25, 3]),
        ("2e-100 5E-100 7e-101", [2e-100, 5e-100, 7e-101]),
        ("2e100 5e+100 7D+101", [2e100, 5e100, 7e101]),
        ("5 6 7", [5, 6, 7]),
        ("3000000000 3000000000 3000000000", [3e9] * 3),
    ],
)
def test_a_column_shows_how_its_numbers_are_spelled(path, cells, weights):
    rows = [f"{u};{v};{w}\n" for (u, v), w in zip(("ab", "bc", "cd"), cells.split(), strict=True)]
    assert read_graph(path("".join(rows)), weighted=True).weights.tolist() == weights
    assert [update.weight for update in read_updates(path("+;" + "+;".join(rows)))] == weights


def test_a_point_that_may_mark_thousands_is_pointed_out(path):
    assert "1.250 for decimals" in said(read_graph(path("a;b;1.250\nb;c;7\n"), weighted=True))
    assert "decimals" not in said(read_graph(path("a;b;1.250\nb;c;0.5\n"), weighted=True))


def test_a_weight_with_a_unit_in_its_cell_is_refused_and_not_dropped(path):
    with pytest.raises(InputError, match="line 2: a weight is"):
        read_graph(path("from,to,cost_usd\na,b,$2\nb,c,$3\n"), weighted=True)


def test_a_comma_that_may_mark_thousands_is_refused(path):
    with pytest.raises(InputError, match=r"line 1: .* decimals or thousands"):
        read_graph(path("a;b;1,125\nb;c;2,250\n"), weighted=True)


@pytest.mark.parametrize(
    "heading", ["source,target,weight", "source,target,km", "source,target,type"]
)
def test_a_vertex_may_be_called_as_a_column_is(path, heading):
    graph = read_graph(path(f"{heading}\nsource,pump,4\npump,target,3\nsource,target,1\n"))
    assert (graph.source.edges, "for a heading" in said(graph)) == (3, True)


def test_two_columns_that_may_be_a_heading_or_an_edge_are_pointed_out(path):
    assert "pass --header" in said(read_graph(path("source,target\nsource,a\na,target\n")))


@pytest.mark.parametrize("kind", ["multiweighted", "weighted", "signed", "multisigned"])
def test_konects_votes_against_delete_nothing(path, kind):
    votes = path(f"% asym {kind}\n1 2 1 10\n2 3 1 11\n2 1 -1 12\n3 2 -1 13\n")
    assert read_graph(votes).source.edges == 2
    assert [update.inserts for update in read_updates(votes, weighted=False)] == [True, True]
