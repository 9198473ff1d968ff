"""Lays a scene out on a circle, where no vertex hides another and the cut's side is one arc.

The template turns the shapes into SVG, so labels are escaped there and set by the browser.
"""

from cmath import rect
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log2, pi

import networkx as nx

from expander_invariants.framework.findings import VERTEX_KEYS
from expander_invariants.pruning.verdict import Run
from expander_spec.graph import Edge, edge
from expander_spec.numerics.edge_table import EdgeTable
from xprune.shared.terminal import plain

RADIUS, LARGEST_DOT = 170, 16
LONGEST_LABEL = 3
"""In bytes, which allows three digits or one wide character. If any is longer there is a key."""

LETTER_WIDTH, LINE_HEIGHT = 8, 15
SPOTS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15, 0.85)
"""Where along an edge its count may stand, in order of preference."""


MOST_VERTICES = 40


@dataclass(frozen=True)
class Scene:
    """A small graph as it stood at a violation, and the part of it that the witness names."""

    size: int
    copies: Mapping[Edge, int]
    """Before any deletion."""
    deleted: Counter[Edge]
    last_deleted: Edge | None
    pruned: frozenset[int]
    named: frozenset[int]
    is_cut: bool
    named_edge: Edge | None

    def left(self, pair: Edge) -> int:
        return self.copies[pair] - self.deleted[pair]

    def blamed(self, pair: Edge) -> bool:
        """Whether this is the witness's edge, or a live edge across its cut."""
        crosses = (pair[0] in self.named) != (pair[1] in self.named)
        live = self.left(pair) > 0 and self.pruned.isdisjoint(pair)
        return pair == self.named_edge or (self.is_cut and crosses and live)


def scene_of(table: EdgeTable, run: Run) -> Scene | None:
    """None if there is no violation, if it came before any step, or if the graph is too large."""
    if not run.violation or not run.deletions or table.size > MOST_VERTICES:
        return None
    witness = {key: _vertices(run.violation.witness.get(key), table.size) for key in VERTEX_KEYS}
    pruned = frozenset(vertex for vertex, gone in enumerate(run.published) if gone)
    return Scene(
        size=table.size,
        copies=table.graph().copies,
        deleted=Counter(run.deletions),
        last_deleted=run.deletions[-1],
        pruned=pruned,
        named=frozenset(vertex for vertices in witness.values() for vertex in vertices),
        is_cut=bool(witness["cut"]),
        named_edge=edge(*witness["edge"]) if len(witness["edge"]) == 2 else None,
    )


def _vertices(entry: object, size: int) -> list[int]:
    """A witness may be the very thing that is not a vertex."""
    values = entry if isinstance(entry, list | tuple) else [entry]
    return [value for value in values if type(value) is int and 0 <= value < size]


@dataclass(frozen=True)
class Dot:
    at: complex
    mark: str
    label: str
    classes: str


@dataclass(frozen=True)
class Curve:
    start: complex
    end: complex
    ends: tuple[str, str]
    left: int
    copies: int
    classes: str

    @property
    def path(self) -> str:
        return f"M{_xy(self.start)} Q{_xy(self._control)} {_xy(self.end)}"

    @property
    def width(self) -> float:
        return round(min(5, 1.3 + log2(max(1, self.left)) / 2), 1)

    @property
    def count(self) -> str:
        return f"×{self.copies}" if self.left == self.copies else f"{self.left}/{self.copies}"

    def spots(self) -> Iterator[complex]:
        yield from map(self._at, SPOTS)
        if abs(self.start - self.end) < RADIUS / 2:
            # A short edge runs too near the vertices for a long count, so that hangs off its tip.
            yield 0.88 * self._at(0.5)

    def _at(self, share: float) -> complex:
        rest = 1 - share
        return rest**2 * self.start + 2 * rest * share * self._control + share**2 * self.end

    @property
    def _control(self) -> complex:
        """Edges bend inwards, so that one between near vertices clears those that it passes."""
        return 0.6 * (self.start + self.end) / 2


@dataclass(frozen=True)
class Drawing:
    scene: Scene
    dots: list[Dot]
    dot_radius: float
    curves: list[Curve]
    """The most telling last, so that they are drawn on top."""
    counts: list[tuple[complex, Curve]]
    side: str | None
    """The path of the band under the cut's side."""

    @property
    def needs_key(self) -> bool:
        return any(dot.mark != dot.label for dot in self.dots)


def draw(scene: Scene, labels: Sequence[Hashable]) -> Drawing:
    order, names = _order(scene), [str(label) for label in labels]
    turn, on_side = 2 * pi / scene.size, len(scene.named) if scene.is_cut else 0
    first = pi - turn * (max(1, len(scene.named)) - 1) / 2
    at = {vertex: rect(RADIUS, first + turn * place) for place, vertex in enumerate(order)}
    short = all(len(plain(name).encode()) <= LONGEST_LABEL for name in names)
    dots = [
        Dot(at[v], names[v] if short else str(place), names[v], _vertex_classes(scene, v))
        for place, v in enumerate(order, 1)
    ]
    curves = [
        Curve(at[u], at[v], (names[u], names[v]), scene.left((u, v)), scene.copies[u, v], classes)
        for (u, v), classes in _edges(scene)
    ]
    radius = round(min(LARGEST_DOT, 0.47 * turn * RADIUS), 1)
    side = _band(first, turn * (on_side - 1)) if on_side else None
    return Drawing(scene, dots, radius, curves, list(_counts(curves, dots, radius)), side)


def _order(scene: Scene) -> list[int]:
    """The witness, the rest, and then the pruned. Within each, neighbours tend to be adjacent."""
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(scene.size))
    graph.add_edges_from(scene.copies)
    walk = nx.dfs_preorder_nodes(graph)
    return sorted(walk, key=lambda vertex: (vertex not in scene.named, vertex in scene.pruned))


def _vertex_classes(scene: Scene, vertex: int) -> str:
    return _classes(named=vertex in scene.named, pruned=vertex in scene.pruned)


def _edges(scene: Scene) -> Iterator[tuple[Edge, str]]:
    def weight(pair: Edge) -> tuple[bool, bool, bool]:
        return scene.blamed(pair), pair == scene.last_deleted, scene.deleted[pair] > 0

    for pair in sorted(scene.copies, key=weight):
        blamed, last, _ = weight(pair)
        gone, idle = not scene.left(pair), not scene.pruned.isdisjoint(pair)
        yield pair, _classes(blamed=blamed, last=last, deleted=gone, idle=idle)


def _classes(**holds: bool) -> str:
    return " ".join(name for name, value in holds.items() if value)


def _counts(curves: list[Curve], dots: list[Dot], radius: float) -> Iterator[tuple[complex, Curve]]:
    """Multiplicities, the most telling first, for as many edges as have room."""
    taken = [(dot.at, complex(radius, radius)) for dot in dots]
    for curve in reversed(curves):
        if curve.copies == 1:
            continue
        half = complex(LETTER_WIDTH * len(curve.count) + 4, LINE_HEIGHT) / 2
        for spot in curve.spots():
            if all(_apart(spot - centre, half + other) for centre, other in taken):
                taken.append((spot, half))
                yield spot, curve
                break


def _apart(distance: complex, reach: complex) -> bool:
    return abs(distance.real) > reach.real or abs(distance.imag) > reach.imag


def _band(start: float, angle: float) -> str:
    ends = _xy(rect(RADIUS, start)), _xy(rect(RADIUS, start + angle))
    return f"M{ends[0]} A{RADIUS},{RADIUS} 0 {int(angle > pi)} 1 {ends[1]}"


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
