"""GML: nested lists of keys and values.

networkx's reader refuses repeated edges, text outside ASCII and nodes without labels, all of which
published files have.
"""

import html
import re
from collections.abc import Iterator
from itertools import chain

from expander_pruning.inputs.columns.cells import Label, exact_label, whole_number
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.formats.vertex_names import composed, with_names
from expander_pruning.reading.raw import DEEPEST, LONGEST_TOKEN, WEIGHT_ATTRIBUTES, Ends, RawGraph
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError

OPENING = re.compile(r'(?:\s|#.*|(?!graph\b)\w++\s++(?:"[^"]*+"|[\w.+-]++))*+graph\s*\[', re.I)
TOKEN = re.compile(r'\n|[\[\]]|"[^"]*+"?|#.*|[^\s\[\]"]++')
ENTITY = re.compile(r"&#?\w{1,10};")
WANTED = {"id", "label", "source", "target", *WEIGHT_ATTRIBUTES}

Token = tuple[int, str]


def read_gml(text: Text, weighted: bool) -> Iterator[RawGraph]:
    tokens = _tokens(text.pieces())
    for _, key, value in _pairs(tokens, opened_on=None):
        if value[1] == "[" and key.lower() == "graph":
            yield _graph(tokens, value[0], _Builder(weighted), text.notify)
        elif value[1] == "[":
            _skip(tokens, value[0])


def _tokens(pieces: Iterator[str]) -> Iterator[Token]:
    """A piece's last token may go on in the next piece, so it waits for that."""
    line, rest = 1, ""
    for piece in chain(pieces, "\n"):
        text = rest + piece
        found = TOKEN.findall(text)
        rest = found.pop() if found and text.endswith(found[-1]) else ""
        for token in found:
            if token[0] not in "\n#":
                yield line, token
            line += token.count("\n")
        if len(rest) > LONGEST_TOKEN:
            break
    if rest != "\n":
        raise InputError(f"line {line}: a string or a word does not end")


def _pairs(tokens: Iterator[Token], opened_on: int | None) -> Iterator[tuple[int, str, Token]]:
    """The keys of one list, with their values' first tokens. The caller consumes inner lists."""
    for line, key in tokens:
        if key == "]" and opened_on is not None:
            return
        if key[0] in '[]"':
            raise InputError(f"line {line}: expected a key, found {quoted(key)}")
        value = next(tokens, None)
        if value is None or value[1] == "]":
            raise InputError(f"line {line}: the key {quoted(key)} has no value")
        yield line, key, value
    if opened_on is not None:
        raise _unclosed(opened_on)


def _skip(tokens: Iterator[Token], opened_on: int) -> None:
    depth = 1
    for line, token in tokens:
        depth += (token == "[") - (token == "]")
        if depth == 0:
            return
        if depth > DEEPEST:
            raise InputError(f"line {line}: lists are nested past the limit of {DEEPEST}")
    raise _unclosed(opened_on)


def _unclosed(line: int) -> InputError:
    return InputError(f"line {line}: this '[' is never closed; is the file cut short?")


def _attributes(tokens: Iterator[Token], opened_on: int) -> dict[str, str]:
    """Keys have a case. `Source` stands for `source` only where that is absent."""
    found: dict[str, str] = {}
    for _, key, (line, value) in _pairs(tokens, opened_on):
        if value == "[":
            _skip(tokens, line)
        elif key in WANTED:
            found[key] = value
        elif key.lower() in WANTED:
            found.setdefault(key.lower(), value)
    return found


def _graph(
    tokens: Iterator[Token], opened_on: int, builder: "_Builder", notify: Notify
) -> RawGraph:
    directed = False
    for line, written, (_, value) in _pairs(tokens, opened_on):
        key = written.lower()
        if value != "[":
            directed |= key == "directed" and value == "1"
        elif key == "node":
            builder.node(line, _attributes(tokens, line))
        elif key == "edge":
            builder.edge(line, _attributes(tokens, line))
        else:
            _skip(tokens, line)
    for identifier, line in builder.awaited.items():
        raise InputError(f"line {line}: no node has the id {quoted(identifier)}")
    graph = builder.ends.graph(composed(list(builder.numbers), notify), directed)
    return with_names(graph, builder.names, notify)


class _Builder:
    def __init__(self, weighing: bool) -> None:
        self.numbers: dict[Label, int] = {}
        self.names: dict[int, str] = {}
        self.awaited: dict[Label, int] = {}
        """Nodes that an edge has used before they were listed, with that edge's line."""
        self.ends = Ends(weighing)

    def node(self, line: int, attributes: dict[str, str]) -> None:
        identifier = _identifier(line, attributes, "id")
        if identifier in self.numbers and self.awaited.pop(identifier, None) is None:
            raise InputError(f"line {line}: a second node has the id {quoted(identifier)}")
        number = self.numbers.setdefault(identifier, len(self.numbers))
        if "label" in attributes:
            self.names[number] = _unquoted(attributes["label"])

    def edge(self, line: int, attributes: dict[str, str]) -> None:
        u, v = _identifier(line, attributes, "source"), _identifier(line, attributes, "target")
        for end in (u, v):
            if end not in self.numbers:
                self.numbers[end], self.awaited[end] = len(self.numbers), line
        weight = next((attributes[key] for key in WEIGHT_ATTRIBUTES if key in attributes), None)
        self.ends.add(self.numbers[u], self.numbers[v], line, weight and _unquoted(weight))


def _identifier(line: int, attributes: dict[str, str], key: str) -> Label:
    if key not in attributes:
        raise InputError(f"line {line}: this {'node' if key == 'id' else 'edge'} has no {key}")
    label = exact_label(_unquoted(attributes[key]))
    number = None if isinstance(label, int) else whole_number(attributes[key])
    return label if number is None else number


def _unquoted(value: str) -> str:
    if not value.startswith('"'):
        return value
    return ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])
