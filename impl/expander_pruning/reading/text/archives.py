"""Zip and tar archives, read in place."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import IO, cast

from expander_pruning.reading.text import byte_source
from expander_pruning.reading.text.byte_source import TAR, ZIP, Location, chunks_of, content_of
from expander_spec.errors import InputError

TAR_HEADER = 512
MOST_MEMBERS = 100_000
MOST_HELD = 1 << 30
"""An archive is read twice, so one that comes through a pipe is held in memory."""

SPREADSHEET_PARTS = {"[Content_Types].xml", "content.xml"}
DAMAGE = (*byte_source.DAMAGE, tarfile.TarError, zipfile.BadZipFile, ValueError, OverflowError)


@dataclass(frozen=True)
class Archive:
    names: list[str]
    """Of its plain files."""
    content: Callable[[str], Iterator[bytes]]


@contextmanager
def opened_whole(path: Location) -> Iterator[Archive | Iterator[bytes]]:
    """As `opened`, but an archive is not refused."""
    with byte_source.stream_of(path) as stream:
        origin = stream.tell() if stream.seekable() else None
        is_bare = re.match(ZIP, first := next(packed := chunks_of(stream), b""))
        chunks = content_of(chain([first], packed), archives=True)
        start = byte_source.opening(chunks, TAR_HEADER)
        chunks = chain([start], chunks)
        if not (is_zip := re.match(ZIP, start)) and not re.match(TAR, start):
            yield chunks
            return
        if origin != 0 or (is_zip and not is_bare):
            stream = _held(chunks)
        with _naming_damage():
            archive = _zip(stream) if is_zip else _tar(stream)
        yield archive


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
    except DAMAGE as error:
        raise byte_source.damaged(error) from None
    except RuntimeError as error:
        cause = "it is encrypted" if "encrypted" in str(error) else error
        raise InputError(f"cannot be read, so unpack it first: {cause}") from None


def _zip(stream: io.BufferedIOBase) -> Archive:
    """The limit on expansion is for all the members that are read, against the whole archive."""
    size = stream.seek(0, io.SEEK_END)
    expanded: dict[str, int] = {}
    archive = zipfile.ZipFile(cast(IO[bytes], stream))
    names = [name for name in dict.fromkeys(archive.namelist()) if not name.endswith("/")]
    _check_count(len(names))
    if SPREADSHEET_PARTS & set(names):
        raise InputError("is a spreadsheet or a document; save the sheet as CSV")

    def content(name: str) -> Iterator[bytes]:
        expanded[name] = (entry := archive.getinfo(name)).file_size
        allowed = max(byte_source.MOST_EXPANSION * size, byte_source.ALWAYS_EXPANDED)
        if sum(expanded.values()) > allowed:
            raise byte_source.too_expanded()
        with _naming_damage(), archive.open(entry) as member:
            yield from content_of(chunks_of(cast(io.BufferedIOBase, member)))

    return Archive(names, content)


def _tar(stream: io.BufferedIOBase) -> Archive:
    """It has no index, so it is gone through for the names, and again for a member."""

    def entries() -> Iterator[tuple[tarfile.TarFile, tarfile.TarInfo]]:
        stream.seek(0)
        plain = _ChunkStream(content_of(chunks_of(stream), archives=True))
        with tarfile.open(fileobj=cast(IO[bytes], plain), mode="r|") as archive:
            for count, entry in enumerate(archive):
                _check_count(count)
                if entry.isfile() and not entry.issparse():
                    yield archive, entry
            # tarfile takes a bad header for the end, and a checksum comes only after the true end.
            rest = {
                not part.strip(b"\0") for part in iter(lambda: archive.fileobj.read(1 << 16), b"")
            }
            if rest != {True}:
                raise byte_source.damaged("the tar archive does not end where it should")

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


class _ChunkStream:
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.waiting = filter(None, chunks), io.BytesIO()

    def read(self, size: int) -> bytes:
        if not (data := self.waiting.read(size)):
            self.waiting = io.BytesIO(next(self.chunks, b""))
        return data or self.waiting.read(size)


def _check_count(members: int) -> None:
    if members > MOST_MEMBERS:
        raise InputError(f"has more members than the limit of {MOST_MEMBERS:,}")
