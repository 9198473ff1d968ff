"""Data frames in the shapes that pandas leaves them in."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from expander_pruning.inputs.objects import any_graph
from expander_spec.errors import InputError
from impl.reading.comparing import weighed, weights_of

TRIPLES = [(u, v, (u * v) % 5 + 0.5) for u, v in nx.barbell_graph(4, 0).edges]
LONG = pd.DataFrame(TRIPLES, columns=["a", "b", "weight"])
BOTH = pd.concat([LONG, LONG.rename(columns={"a": "b", "b": "a"})])
NAMED = LONG.rename(columns={"a": "source", "b": "target"})
SQUARE = BOTH.pivot(index="a", columns="b", values="weight").rename_axis(index=None, columns=None)

SHAPES = {
    "pivot": BOTH.pivot(index="a", columns="b", values="weight"),
    "pivot of one direction": LONG.pivot(index="a", columns="b", values="weight"),
    "pivot of all values": LONG.pivot(index="a", columns="b"),
    "pivot from CSV": pd.read_csv(
        io.StringIO(LONG.pivot(index="a", columns="b", values="weight").to_csv()), index_col=0
    ),
    "one end in the index, and two more columns": LONG.assign(km=range(50, 63)).set_index("a"),
    "unstacked": NAMED.set_index(["source", "target"])["weight"].unstack(),
    "without names": SQUARE,
    "columns in another order": SQUARE.iloc[:, ::-1],
    "nullable": SQUARE.astype("Float64"),
    "objects": SQUARE.astype(object).where(SQUARE.notna(), None),
    "grouped": LONG.groupby(["a", "b"]).sum(),
    "grouped, with more columns": LONG.assign(x="p", y="q").set_index(["a", "b"]),
    "grouped series": LONG.groupby(["a", "b"])["weight"].sum(),
    "stacked": LONG.pivot(index="a", columns="b", values="weight").stack().dropna(),
    "unnamed levels": LONG.set_index(["a", "b"]).rename_axis([None, None]),
    "one end in the index": NAMED.set_index("source"),
    "one unknown end in the index": LONG.set_index("a"),
    "with keys": NAMED.set_axis(["u", "v", "length"], axis=1)
    .assign(key=0)
    .set_index(["u", "v", "key"]),
    "an index of ids": LONG.rename_axis("id").iloc[::-1],
    "an index of times": LONG.assign(time=range(len(LONG))).set_index("time"),
    "joined with keys": pd.concat([LONG[:5], LONG[5:]], keys=["x", "y"]),
    "joined with named keys": pd.concat([LONG[:5], LONG[5:]], keys=[1, 2], names=["batch", "row"]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_is_the_same_graph(shape):
    assert weights_of(any_graph(SHAPES[shape], weighted=True)) == weighed(TRIPLES)


def test_columns_that_were_read_as_text_match_the_rows():
    found = weights_of(any_graph(SQUARE.rename(columns=str), weighted=True))
    assert found == weighed(TRIPLES)


@pytest.mark.parametrize(
    "graph",
    [
        pd.DataFrame({"u": ["a", pd.NA], "v": ["b", "c"]}, dtype="string"),
        pd.DataFrame({"u": [1, pd.NA], "v": [2, 3]}, dtype="Int64"),
        pd.DataFrame({"u": [1, np.nan], "v": [2, 3], "weight": 1}).set_index(["u", "v"]),
        SQUARE.rename(index={0: np.nan}, columns={0: np.nan}),
        [("a", "b"), (pd.NA, "b")],
        [("a", "b"), (pd.NaT, "b")],
        np.array([["a", "b"], [pd.NA, "b"]], dtype=object),
    ],
)
def test_a_missing_label_is_refused(graph):
    with pytest.raises(InputError, match=r"lacks|missing"):
        any_graph(graph)


def test_a_column_that_may_be_the_weight_is_pointed_out():
    with pytest.warns(UserWarning, match="'passengers' is not taken for the weight"):
        graph = any_graph(NAMED.rename(columns={"weight": "passengers"}), weighted=True)
    assert set(graph.weights) == {1}
