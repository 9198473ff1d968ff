"""The bytes of a file or of standard input, decompressed, as they arrive."""

import bz2
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from itertools import chain
from typing import Any, cast

from expander_spec.errors import InputError

Location = str | os.PathLike[str]

STANDARD_INPUT = "-"
CHUNK = 1 << 20

MOST_BYTES = 32 << 30
MOST_EXPANSION, ALWAYS_EXPANDED = 250, 64 << 20
"""Past the second, in bytes, a file may be at most the first times its compressed size."""

PACKED = 1 << 14
"""So many compressed bytes are decompressed at a time."""

DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\x1f\x8b": partial(zlib.decompressobj, wbits=31),
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2.BZ2Decompressor,
    rb"\xfd7zXZ\x00": partial(lzma.LZMADecompressor, lzma.FORMAT_XZ),
}
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)
LONGEST_SIGNATURE = 10
MOST_WRAPPINGS = 2
"""Browsers and servers sometimes compress a compressed file once more."""

ZIP, TAR = rb"PK(\x03\x04|\x05\x06)", rb"(?s).{257}ustar[\x00 ]"
ARCHIVES = {
    ZIP: "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    TAR: "a tar archive; unpack it",
}
FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; gzip, bzip2 and xz are read",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive; unpack it, or pack it as zip or tar",
    rb"(\xef\xbb\xbf)?DGS00\d\s": "in GraphStream's DGS; save it as lines '+ u v' and '- u v'",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the graph with git lfs pull",
}


def name_of(path: Location) -> str:
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def is_pipe(path: Location) -> bool:
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return is_special or name_of(path) == name_of(STANDARD_INPUT)


@contextmanager
def opened(path: Location) -> Iterator[Iterator[bytes]]:
    """The content in chunks. Any `InputError` raised meanwhile gains the file's name."""
    with stream_of(path) as stream:
        yield content_of(chunks_of(stream))


@contextmanager
def stream_of(path: Location) -> Iterator[io.BufferedIOBase]:
    with naming(name_of(path)), _stream(path) as stream:
        yield stream


@contextmanager
def naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def content_of(chunks: Iterator[bytes], archives: bool = False) -> Iterator[bytes]:
    """Decompressed, and within the limits. What is known to be no text is refused."""
    refused = FOREIGN if archives else FOREIGN | ARCHIVES
    total = 0
    for chunk in _unwrapped(chunks, MOST_WRAPPINGS, refused):
        total += len(chunk)
        if total > MOST_BYTES:
            raise InputError(f"is longer than the limit of {MOST_BYTES >> 30} GiB")
        yield chunk


def _stream(path: Location) -> AbstractContextManager[io.BufferedIOBase]:
    if path == STANDARD_INPUT:
        if sys.stdin is None:
            raise InputError("it is closed")
        return nullcontext(cast(io.BufferedIOBase, sys.stdin.buffer))
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None


def chunks_of(stream: io.BufferedIOBase) -> Iterator[bytes]:
    try:
        while chunk := stream.read1(CHUNK):
            yield chunk
    except DAMAGE as error:
        raise damaged(error) from None


def opening(chunks: Iterator[bytes], length: int) -> bytes:
    """At least so many bytes, or a whole line: a pipe's writer may be waiting for an answer."""
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= length or b"\n" in start:
            break
    return start


def _unwrapped(
    chunks: Iterator[bytes], wrappings: int, refused: dict[bytes, str]
) -> Iterator[bytes]:
    start = opening(chunks, LONGEST_SIGNATURE)
    for signature, what in refused.items():
        if re.match(signature, start):
            raise InputError(f"is {what}")
    for signature, decompressor in DECOMPRESSORS.items():
        if wrappings and re.match(signature, start):
            unpacked = _unpacked(chain([start], chunks), decompressor)
            yield from _unwrapped(unpacked, wrappings - 1, refused)
            return
    yield start
    yield from chunks


def _unpacked(chunks: Iterator[bytes], decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """Every stream of the file. The standard readers stop in silence at a bad one but the first.

    Output that expands suspiciously is held back, so no time goes into parsing a bomb.
    """
    held: list[bytes] = []
    stream, used, total = None, 0, 0
    for data in (chunk[n : n + PACKED] for chunk in chunks for n in range(0, len(chunk), PACKED)):
        used, is_full = used + len(data), False
        # Between two streams there may be zeros.
        while is_full or (data := data if stream else data.lstrip(b"\0")):
            stream = stream or decompressor()
            try:
                held.append(stream.decompress(data, CHUNK))
            except DAMAGE as error:
                raise damaged(error) from None
            total, is_full = total + len(held[-1]), len(held[-1]) == CHUNK and not stream.eof
            data = stream.unused_data if stream.eof else getattr(stream, "unconsumed_tail", b"")
            stream = None if stream.eof else stream
            if total <= MOST_EXPANSION * (used - len(data)) + PACKED:
                yield from filter(None, held)
                held.clear()
            elif total > ALWAYS_EXPANDED:
                raise too_expanded()
    if stream:
        raise damaged("it ends within a compressed stream")
    yield from filter(None, held)


def damaged(cause: object) -> InputError:
    return InputError(f"is damaged or cut short: {cause}")


def too_expanded() -> InputError:
    return InputError(
        f"expands more than {MOST_EXPANSION} times, which is past the limit; "
        "if it really is a graph, decompress it first"
    )
