"""Zip and tar archives, read in place."""

import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import IO, cast

from expander_pruning.reading.text import byte_source
from expander_pruning.reading.text.byte_source import (
    TAR,
    ZIP,
    ChunkStream,
    Location,
    chunks_of,
    content_of,
    opening,
    stream_of,
    too_expanded,
)
from expander_spec.errors import InputError

TAR_HEADER = 512
MOST_MEMBERS = 100_000
MOST_HELD = 1 << 30
"""An archive is read twice, so one that comes through a pipe is held in memory."""

SPREADSHEET_PARTS = {"[Content_Types].xml", "content.xml"}
DAMAGE = (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError)


@dataclass(frozen=True)
class Archive:
    names: list[str]
    """Of its plain files."""
    content: Callable[[str], Iterator[bytes]]


@contextmanager
def opened_whole(path: Location) -> Iterator[Archive | Iterator[bytes]]:
    """As `opened`, but an archive is not refused."""
    with stream_of(path) as stream:
        origin = stream.tell() if stream.seekable() else None
        chunks = content_of(chunks_of(stream), archives=True)
        start = opening(chunks, TAR_HEADER)
        chunks = chain([start], chunks)
        if not (is_zip := re.match(ZIP, start)) and not re.match(TAR, start):
            yield chunks
            return
        if origin != 0 or (is_zip and not re.match(ZIP, _first_bytes(stream))):
            stream = _held(chunks)
        with _naming_damage():
            archive = _zip(stream) if is_zip else _tar(stream)
        yield archive


def _first_bytes(stream: io.BufferedIOBase) -> bytes:
    place = stream.tell()
    stream.seek(0)
    start = stream.read(TAR_HEADER)
    stream.seek(place)
    return start


def _held(chunks: Iterator[bytes]) -> io.BytesIO:
    held = io.BytesIO()
    for chunk in chunks:
        if held.write(chunk) and held.tell() > MOST_HELD:
            raise InputError(
                f"is an archive past the limit of {MOST_HELD >> 20} MiB for one that is piped, "
                "or zipped and compressed again; give the archive's own file"
            )
    return held


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*DAMAGE, ValueError, OverflowError) as error:
        raise InputError(f"is damaged or cut short: {error}") from None
    except RuntimeError as error:
        cause = "it is encrypted" if "encrypted" in str(error) else error
        raise InputError(f"cannot be read, so unpack it first: {cause}") from None


def _zip(stream: io.BufferedIOBase) -> Archive:
    size = stream.seek(0, io.SEEK_END)
    archive = zipfile.ZipFile(cast(IO[bytes], stream))
    names = [name for name in dict.fromkeys(archive.namelist()) if not name.endswith("/")]
    _check_count(len(names))
    if SPREADSHEET_PARTS & set(names):
        raise InputError("is a spreadsheet or a document; save the sheet as CSV")

    def content(name: str) -> Iterator[bytes]:
        entry = archive.getinfo(name)
        allowed = byte_source.MOST_EXPANSION * min(entry.compress_size, size)
        if entry.file_size > max(allowed, byte_source.ALWAYS_EXPANDED):
            raise too_expanded()
        with _naming_damage(), archive.open(entry) as member:
            yield from content_of(chunks_of(cast(io.BufferedIOBase, member)))

    return Archive(names, content)


def _tar(stream: io.BufferedIOBase) -> Archive:
    """It has no index, so it is gone through for the names, and again for a member."""

    def entries() -> Iterator[tuple[tarfile.TarFile, tarfile.TarInfo]]:
        stream.seek(0)
        plain = ChunkStream(b"", content_of(chunks_of(stream), archives=True))
        with tarfile.open(fileobj=cast(IO[bytes], plain), mode="r|") as archive:
            for count, entry in enumerate(archive):
                _check_count(count)
                if entry.isfile() and not entry.issparse():
                    yield archive, entry

    def content(name: str) -> Iterator[bytes]:
        # A later member of the same name replaces an earlier one.
        wanted = len(every) - 1 - every[::-1].index(name)
        with _naming_damage():
            for position, (archive, entry) in enumerate(entries()):
                if position == wanted:
                    member = cast(io.BufferedIOBase, archive.extractfile(entry))
                    yield from content_of(chunks_of(member))
                    return

    every = [entry.name for _, entry in entries()]
    names = list(dict.fromkeys(every))
    _check_count(len(names))
    return Archive(names, content)


def _check_count(members: int) -> None:
    if members > MOST_MEMBERS:
        raise InputError(f"has more members than the limit of {MOST_MEMBERS:,}")
