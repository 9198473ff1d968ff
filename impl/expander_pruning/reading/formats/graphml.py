"""GraphML, through the streaming parser expat: only nodes and edges are kept in memory."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.parsers import expat

import numpy as np

from expander_pruning.inputs.columns.cells import Label, exact_label, label_of
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading.formats.vertex_names import composed
from expander_pruning.reading.raw import DEEPEST, LONGEST_TOKEN, WEIGHT_ATTRIBUTES, Ends, RawGraph
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError

OPENING = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE\s+graphml|(?:\w+:)?graphml[\s/>])")

HOLDS = {
    "": {"graphml"},
    "graphml": {"graph", "key"},
    "graph": {"node", "edge", "hyperedge"},
    "node": {"graph"},
    "edge": {"graph", "data"},
    "key": {"default"},
}
"""The elements that matter within each. Those of the same names within <data> do not."""

NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
MOST_PIECES = 100
"""Of the text in one element. A number comes in very few."""


def read_graphml(text: Text, weighted: bool) -> Iterator[RawGraph]:
    """Graphs nested in nodes are part of the graph around them."""
    reader, fed = _Reader(text, weighted), 0
    try:
        for piece in text.pieces():
            data = piece.encode()
            reader.parser.Parse(data)
            fed += len(data)
            if fed - reader.parser.CurrentByteIndex > LONGEST_TOKEN:
                raise reader.fault("a tag or a comment does not end")
            yield from reader.finished
            reader.finished.clear()
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno}: the XML is malformed: {cause}") from None
    yield from reader.finished


@dataclass
class _Edge:
    u: int
    v: int
    line: int
    weight: str | None


class _Reader:
    def __init__(self, text: Text, weighing: bool) -> None:
        self.notify, self.weighing = text.notify, weighing
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.open = [""]
        self.scopes: list[dict[str, str]] = [{}]
        """For each open element, the namespaces by prefix. expat would refuse an undeclared one."""
        self.namespace = ""
        self.finished: list[RawGraph] = []
        self.weight_keys: dict[str, list[str]] = {}
        """By name, the ids of the keys that may be the weight. networkx has one for each type."""
        self.key = ""
        self.defaults: dict[str, str] = {}
        self.edges: list[_Edge] = []
        """Those that are open and await their weights. An edge may hold a graph."""
        self.content: list[str] = []
        self._begin()

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.parser.CurrentLineNumber}: {cause}")

    def _begin(self) -> None:
        self.numbers: dict[Label, int] = {}
        self.listed: set[int] = set()
        self.ends, self.directed = Ends(self.weighing), False

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if subset:
            raise self.fault("XML entities and other declarations in a DOCTYPE are refused")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        (prefix, _, name), parent = tag.rpartition(":"), self.open[-1]
        if not parent and name != "graphml":
            raise self.fault(f"this is XML with the root {quoted(tag)}, not GraphML")
        if len(self.open) > DEEPEST:
            raise self.fault(f"elements are nested past the limit of {DEEPEST}")
        matters = name in HOLDS.get(parent, ()) and (name != "data" or self.weighing)
        scope = self.scopes[-1]
        if matters:
            if declared := {k[6:]: v for k, v in attributes.items() if k.startswith("xmlns")}:
                scope = scope | declared
            namespace = scope.get(prefix, prefix)
            self.namespace = self.namespace if parent else namespace
            matters = namespace in (self.namespace, "") or namespace.startswith(NAMESPACE)
        self.open.append(name if matters else "other")
        self.scopes.append(scope)
        if matters:
            self._element(name, attributes)

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        if name == "node":
            self.listed.add(self._vertex(attributes, "id"))
        elif name == "edge":
            u, v = self._vertex(attributes, "source"), self._vertex(attributes, "target")
            weight = self._default_weight() if self.weighing else None
            self.edges.append(_Edge(u, v, self.parser.CurrentLineNumber, weight))
            self.directed |= attributes.get("directed") == "true"
        elif name == "graph":
            self.directed |= attributes.get("edgedefault") == "directed"
        elif name == "key":
            self._declare(attributes)
        elif name == "default" or (name == "data" and attributes.get("key") in self._keys()):
            self.content, self.parser.CharacterDataHandler = [], self._characters
        elif name == "hyperedge":
            raise self.fault("a hyperedge is not an edge of a graph")

    def _declare(self, attributes: dict[str, str]) -> None:
        self.key = attributes.get("id", "")
        if attributes.get("for", "all") in ("edge", "all"):
            name = attributes.get("attr.name", self.key).lower()
            self.weight_keys.setdefault(name, []).append(self.key)

    def _keys(self) -> list[str]:
        """Some writers use a key without declaring it."""
        return next(filter(None, map(self.weight_keys.get, WEIGHT_ATTRIBUTES)), ["weight"])

    def _default_weight(self) -> str | None:
        return next((self.defaults[key] for key in self._keys() if key in self.defaults), None)

    def _characters(self, data: str) -> None:
        if len(self.content) < MOST_PIECES:
            self.content.append(data)

    def _vertex(self, attributes: dict[str, str], key: str) -> int:
        if key not in attributes:
            raise self.fault(f"this {self.open[-1]} has no {key}")
        return self.numbers.setdefault(exact_label(attributes[key]), len(self.numbers))

    def _end(self, tag: str) -> None:
        name = self.open.pop()
        self.scopes.pop()
        if name == "edge":
            edge = self.edges.pop()
            self.ends.add(edge.u, edge.v, edge.line, edge.weight)
        elif name in ("data", "default") and self.parser.CharacterDataHandler:
            self.parser.CharacterDataHandler, value = None, "".join(self.content).strip()
            if name == "default":
                self.defaults[self.key] = value
            else:
                self.edges[-1].line, self.edges[-1].weight = self.parser.CurrentLineNumber, value
        elif name == "graph" and self.open[-1] == "graphml":
            self.finished.append(self._graph())
            self._begin()

    def _graph(self) -> RawGraph:
        self._join_respelled()
        if unlisted := len(self.numbers) - len(self.listed):
            self.notify(f"added {counted(unlisted, 'node')} that only edges mention")
        graph = self.ends.graph(composed(list(self.numbers), self.notify), self.directed)
        declared = not (self.weighing or self.weight_keys.keys().isdisjoint(WEIGHT_ATTRIBUTES))
        return replace(graph, weighted=True) if declared else graph

    def _join_respelled(self) -> None:
        """An edge's end that is no node's id may be one with its accents composed otherwise."""
        if len(self.listed) == len(self.numbers):
            return
        ids = list(self.numbers)
        known = {label_of(str(ids[number])): number for number in sorted(self.listed)}
        same = [
            number if number in self.listed else known.setdefault(label_of(str(name)), number)
            for number, name in enumerate(ids)
        ]
        kept, renumbered = np.unique(same, return_inverse=True)
        ends = self.ends.column()
        ends[:] = renumbered[ends]
        self.numbers = {ids[old]: new for new, old in enumerate(kept.tolist())}
