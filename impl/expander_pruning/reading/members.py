"""Which file of an archive is the graph."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading.text.archives import Archive, opened_whole
from expander_pruning.reading.text.byte_source import Location, is_pipe, naming
from expander_pruning.reading.text.charsets import Decoder
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError

MOST_LISTED = 20

NO_DATA = re.compile(
    r"(^|/)(__macosx/|\.[^./]|(read_?me|licen[cs]e|copying|changelog)[^/]*$)"
    r"|(^|/)(about|cit(ation|ing)|notice)(\.(txt|cff))?$"
    r"|(^|/)(thumbs\.db|desktop\.ini)$"
    r"|\.(md|rst|html?|pdf|docx?|xlsx?|bib|tex|png|jpe?g|gif|svg|json|ya?ml|py|r|m|mat|sh|log)$",
    re.IGNORECASE,
)
ABOUT_VERTICES = re.compile(
    r"^(meta|ent|rel|gprops)\.|\.content$|(^|[\W_])(nodes?|vertices|indicator|feat(ure)?s?"
    r"|(node)?(labels?|names?|attrs?|attributes|list)|targets?|types|coords?|meta(data)?|info"
    r"|description|classes)([\W_]|$)",
    re.IGNORECASE,
)
ABOUT_EDGES = re.compile(r"^out\.|edge(?!_?(label|attr|feat))|link(?!_?(label|attr))|adj", re.I)


def chosen_member(
    names: list[str], member: str | None, index: int | None
) -> tuple[str, int | None]:
    """The file, and `index` unless it chose the file. `member` may be given without its folder."""
    if member is not None:
        found = [name for name in names if name == member]
        found = found or [name for name in names if name.endswith(f"/{member}")]
        if len(found) != 1:
            fault = "several members" if found else "no member"
            raise InputError(f"has {fault} called {quoted(member)}: {_list(found or names)}")
        return found[0], index
    found = _graph_members(names)
    if not found:
        others = f"; --member reads one of {_list(names)}" if names else ""
        raise InputError(f"is an archive that holds no graph{others}")
    if len(found) == 1:
        return found[0], index
    if index is None or not 0 <= index < len(found):
        raise InputError(
            f"holds {len(found):,} files that may be graphs; choose with --member NAME, "
            f"or with --index from 0 to {len(found) - 1}: {_list(found)}"
        )
    return found[index], None


def _graph_members(names: list[str]) -> list[str]:
    """Without documents, and without what KONECT, SuiteSparse and others ship beside a graph."""
    paths = {name: PurePosixPath(name) for name in names if not NO_DATA.search(name)}
    mains = {p.parent: p.stem for p in paths.values() if p.name == f"{p.parent.name}.mtx"}
    paths = {
        name: path
        for name, path in paths.items()
        if path.parent not in mains or not path.name.startswith(f"{mains[path.parent]}_")
    }
    described = {path.with_suffix(".txt") for path in paths.values() if path.suffix == ".gml"}
    paths = {name: path for name, path in paths.items() if path not in described}
    graphs = [
        name
        for name, path in paths.items()
        if not ABOUT_VERTICES.search(path.name)
        or (ABOUT_EDGES.search(path.name) and not path.name.startswith(("meta.", "ent.", "rel.")))
    ]
    return graphs or list(paths)


@contextmanager
def opened_list(path: Location, decoder: Decoder) -> Iterator[Text]:
    """The text of a file that no option chooses within, or of its archive's one list.

    Each line is acted on as it is read, so a file's checksums are checked before the first.
    """
    if not is_pipe(path):
        with _only_content(path) as chunks:
            deque(chunks, maxlen=0)
    with _only_content(path) as chunks:
        yield Text(chunks, decoder)


@contextmanager
def _only_content(path: Location) -> Iterator[Iterator[bytes]]:
    with opened_whole(path) as found:
        if not isinstance(found, Archive):
            yield found
            return
        if len(names := _graph_members(found.names)) != 1:
            raise InputError(
                f"is an archive of {counted(len(found.names), 'file')}; "
                f"unpack the one that is meant: {_list(found.names)}"
            )
        with naming(quoted(names[0])):
            yield found.content(names[0])


def _list(names: list[str]) -> str:
    more = f", and {len(names) - MOST_LISTED:,} more" if len(names) > MOST_LISTED else ""
    return ", ".join(repr(name[-200:]) for name in names[:MOST_LISTED]) + more
