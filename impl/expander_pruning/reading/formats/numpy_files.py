"""NumPy's .npy and .npz files. Nothing is unpickled, or allocated on a header's word."""

import io
import math
from collections.abc import Iterator
from tokenize import TokenError

import numpy as np
from numpy.lib import format as npy

from expander_pruning.inputs.arrays import Array, Loader, of_named_arrays
from expander_pruning.inputs.columns.request import Request
from expander_pruning.inputs.labelled_graph import check_size
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.text.archives import Archive
from expander_pruning.reading.text.charsets import Notify
from expander_spec.errors import InputError

SIGNATURE, SUFFIX = npy.MAGIC_PREFIX, ".npy"


def read_npy(chunks: Iterator[bytes], request: Request, notify: Notify) -> RawGraph:
    array = _array(chunks)
    return _graph(["edges"], lambda name: array, request, notify)


def read_npz(archive: Archive, request: Request, notify: Notify) -> RawGraph:
    def load(name: str) -> Array:
        if name not in names:
            raise KeyError(name)
        return _array(archive.content(name + SUFFIX))

    names = [name.removesuffix(SUFFIX) for name in archive.names]
    return _graph(names, load, request, notify)


def is_npz(archive: Archive) -> bool:
    return bool(archive.names) and all(name.endswith(SUFFIX) for name in archive.names)


def _graph(names: list[str], load: Loader, request: Request, notify: Notify) -> RawGraph:
    request.refuse_table_options("NumPy's arrays")
    listing = of_named_arrays(names, load)
    if not listing.is_matrix:
        notify("read NumPy's arrays as a list of edges")
    check_size(edges=len(listing.ends) // 2)
    weights = listing.weights() if request.weighted else None
    return RawGraph(listing.ends, listing.labels, listing.values is not None, weights=weights)


def _array(chunks: Iterator[bytes]) -> Array:
    data = b"".join(chunks)
    stream = io.BytesIO(data)
    try:
        version = npy.read_magic(stream)
        header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        shape, by_column, kind = header(stream)
        if kind.kind not in "biufcSU":
            raise ValueError("it holds Python objects or records, not numbers or strings")
        values = np.frombuffer(data, kind, math.prod(shape), stream.tell())
        values = values.astype(str) if kind.kind == "S" else values
        return values.reshape(shape, order="F" if by_column else "C")
    except (ValueError, OverflowError, SyntaxError, TypeError, TokenError) as error:
        raise InputError(f"an array cannot be read: {error}") from None
