"""The edges in Python's sequences, NumPy's arrays and SciPy's matrices."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from expander_pruning.inputs.columns.headings import WEIGHTS, column_called, named_columns
from expander_pruning.inputs.labelled_graph import Weights, by_first_appearance, check_size, quoted
from expander_pruning.inputs.weights import WEIGHT_KEYS, are_weights, checked_weight
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column

Array = NDArray[Any]
Loader = Callable[[str], Array]

EDGE_ARRAYS = ("edgeindex", "edges", "edgelist", "adj", "adjacency")
LARGEST_EXACT = 2**53


@dataclass(frozen=True, eq=False)
class Listing:
    """An object's edges as it lists them, with loops and repeats."""

    ends: Column
    """The two vertex numbers of each edge in turn."""
    labels: Sequence[Hashable]
    values: Sequence[Any] | Array | None = None
    """What the object has for each edge's weight, unchecked."""
    is_matrix: bool = False
    doubt: str = ""
    """What the caller is to hear if the weights matter."""

    def weights(self) -> Weights | None:
        values = self.values
        if isinstance(values, np.ndarray):
            if values.dtype.kind in "biuf" and are_weights(weights := values.astype(np.float64)):
                return weights
            values = values.tolist()
        if values is None:
            return None
        return np.array([self._weight(*each) for each in enumerate(values)], dtype=np.float64)

    def _weight(self, position: int, value: object) -> float:
        try:
            is_loop = self.ends[2 * position] == self.ends[2 * position + 1]
            return 1 if is_loop else checked_weight(value)
        except InputError as error:
            u, v = (quoted(self.labels[end]) for end in self.ends[2 * position :][:2])
            raise InputError(f"edge {position}, between {u} and {v}: {error}") from None


def of_pairs(
    pairs: Iterable[Any], vertices: Iterable[Hashable] = (), triples: bool = False
) -> Listing:
    """With `triples`, an edge may have a third part: its weight, or networkx's attributes."""
    numbers: defaultdict[Hashable, int] = defaultdict(count().__next__)
    for vertex in vertices:
        numbers[vertex]
    given: dict[int, Any] = {}
    ends = np.fromiter(_ends(pairs, numbers, given if triples else None), dtype=np.int64)
    labels = list(numbers)
    for label in labels:
        # pandas' NA is neither equal nor unequal to itself, and refuses to be a truth value.
        if type(label).__name__ == "NAType" or label != label:
            raise InputError(
                f"{quoted(label)} cannot name a vertex: it is missing, and does not equal itself"
            )
    plain = all(type(label) is int and label == number for number, label in enumerate(labels))
    attributes = {edge: value for edge, value in given.items() if isinstance(value, Mapping)}
    key = next((k for k in WEIGHT_KEYS if any(k in each for each in attributes.values())), None)
    for edge, each in attributes.items():
        if key in each:
            given[edge] = each[key]
        else:
            del given[edge]
    values = [given.get(edge, 1) for edge in range(len(ends) // 2)] if given else None
    return Listing(ends, range(len(labels)) if plain else labels, values)


def _ends(
    pairs: Iterable[Any], numbers: Mapping[Hashable, int], given: dict[int, Any] | None
) -> Iterator[int]:
    for position, pair in enumerate(pairs):
        try:
            # Two characters would unpack, and a set would do so in the order of the hash seed.
            if type(pair) is not tuple and isinstance(pair, str | bytes | set | frozenset):
                raise TypeError
            if given is not None and len(pair) == 3:
                u, v, given[position] = pair
            else:
                u, v = pair
            yield numbers[u]
            yield numbers[v]
        except (TypeError, ValueError):
            wanted = "two hashable labels" + ("" if given is None else " and perhaps a weight")
            raise InputError(
                f"edge {position} is {quoted(pair)}, not a tuple or list of {wanted}"
            ) from None


def of_array(array: Array, triples: bool = False) -> Listing:
    """The edges in an array of shape (m, 2) or (2, m), or with `triples` also (m, 3)."""
    if not array.size:
        return of_pairs(())
    rows, width = array.shape if array.ndim == 2 else (0, 0)
    if triples and width == 3 and (rows != 2 or array.dtype.kind not in "iu"):
        return replace(of_array(_whole(array[:, :2])), values=array[:, 2])
    if 2 not in (rows, width):
        raise InputError(
            f"an array of edges has shape (m, 2) or (2, m), not {array.shape}; "
            "pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        )
    pairs = array if width == 2 else _whole(array.T)
    if np.can_cast(pairs.dtype, np.int64):
        return Listing(*by_first_appearance(np.asarray(pairs, dtype=np.int64).ravel()))
    return of_pairs(pairs.tolist())


def _whole(array: Array) -> Array:
    """Convert whole floats back to integers: vertices become floats in an array with weights."""
    exact = array.dtype.kind == "f" and (np.abs(array) < np.float64(LARGEST_EXACT)).all()
    return array.astype(np.int64) if exact and (array == np.floor(array)).all() else array


def of_columns(tails: Array, heads: Array) -> Listing:
    if tails.ndim != 1 or tails.shape != heads.shape:
        raise InputError(f"the two ends have shapes {tails.shape} and {heads.shape}, not both (m,)")
    tails, heads = _whole(tails), _whole(heads)
    if tails.dtype.kind == heads.dtype.kind == "i":
        return of_array(np.column_stack((tails, heads)))
    return of_pairs(zip(tails.tolist(), heads.tolist(), strict=True))


def of_matrix(matrix: Any) -> Listing:
    """Two vertices are joined once if either entry is not zero. The larger one is the weight."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, but this one has shape {matrix.shape}")
    size = int(matrix.shape[0])
    check_size(vertices=size)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    rows, columns, values = entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data
    keys = np.minimum(rows, columns) * size + np.maximum(rows, columns)
    # An entry that is no weight sorts first, so that its mirror image cannot hide it.
    order = np.lexsort((np.where(values.real > 0, -values.real.astype(np.float64), -np.inf), keys))
    once = order[np.diff(keys[order], prepend=-1) > 0]
    ends = np.column_stack(np.divmod(keys[once], max(size, 1))).ravel()
    return Listing(ends, range(size), values[once] if (values != 1).any() else None, True)


def of_named_arrays(names: list[str], load: Loader) -> Listing:
    """What `scipy.sparse.save_npz` or `numpy.savez` saved. Only the arrays needed are asked for."""
    for prefix in ("adj_", "adj_matrix.", ""):
        if {prefix + "data", prefix + "shape"} <= set(names):
            return of_matrix(_saved_matrix(names, load, prefix))
    edges = 0 if len(names) == 1 else column_called(names, EDGE_ARRAYS)
    if edges is not None:
        listing = _of_saved_array(load(names[edges]))
    elif ends := named_columns([{"row": "u", "col": "v"}.get(name, name) for name in names]):
        listing = of_columns(load(names[ends[0]]), load(names[ends[1]]))
    else:
        raise InputError(
            f"none of the arrays {quoted(names)} is known to hold edges; "
            "save them as edge_index, as source and target, or with scipy.sparse.save_npz"
        )
    weight = column_called(names, (*WEIGHTS, "edgeweights", "data"))
    if weight is None or weight == edges:
        return listing
    values = load(names[weight]).ravel()
    if 2 * len(values) != len(listing.ends):
        raise InputError(f"{quoted(names[weight])} does not have one value for each edge")
    return replace(listing, values=values)


def _of_saved_array(array: Array) -> Listing:
    from scipy.sparse import coo_array

    square = array.ndim == 2 and array.shape[0] == array.shape[1] and array.dtype.kind in "biuf"
    if square and (len(array) > 3 or (len(array) == 3 and not array.diagonal().any())):
        return of_matrix(coo_array(array.astype(np.float64)))
    return of_array(_whole(array), triples=True)


def _saved_matrix(names: list[str], load: Loader, prefix: str) -> Any:
    from scipy import sparse

    try:
        kind = load("format").astype(str).item() if "format" in names else "csr"
        data, shape = load(prefix + "data"), tuple(load(prefix + "shape").tolist())
        check_size(vertices=max(shape))
        if "row" in names or "coords" in names:
            places = load("coords") if "coords" in names else (load("row"), load("col"))
            return sparse.coo_array((data, (places[0], places[1])), shape=shape)
        if kind == "dia":
            return sparse.dia_array((data, load("offsets")), shape=shape)
        build: Any = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}
        matrix = build[kind]((data, load(prefix + "indices"), load(prefix + "indptr")), shape)
        matrix.check_format(full_check=True)
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"the arrays do not make a sparse matrix: {error}") from None
    return matrix
