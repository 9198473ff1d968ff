"""A seeded sample of the mutants that Cosmic Ray's operators make of the engines' source.

A place is drawn first and then one change to it, since an arithmetic sign alone has eleven. Places
are ranked by a hash of their own line, so an edit elsewhere leaves most of a sample as it was.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from random import Random
from typing import Any

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.operators.provider import OperatorProvider

LIBRARY = Path(__file__).parents[1] / "impl" / "expander_pruning"
SOURCES = (
    "machinery/flow.py",
    "pruning/proposer/*.py",
    "pruning/delay/*.py",
    "pruning/engines/*.py",
)
LEFT_OUT = "pruning/engines/hostile.py"
"""It is the search's own hostile proposer."""


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    before: str
    after: str
    source: str

    @property
    def module(self) -> str:
        return f"{LIBRARY.name}.{self.file.removesuffix('.py').replace('/', '.')}"

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: `{self.before}` -> `{self.after}`"


class DropStatement:
    """The one operator that Cosmic Ray lacks: a call, an update or a store is left out."""

    def mutation_positions(self, node: Any) -> Iterator[object]:
        if node.type == "simple_stmt" and node.search_ancestor("funcdef"):
            statement = node.children[0]
            is_store = statement.type == "expr_stmt" and statement.children[0].type == "atom_expr"
            is_update = statement.type == "expr_stmt" and _is_update(statement.children[1])
            if statement.type in ("atom_expr", "yield_expr") or is_store or is_update:
                yield node.start_pos

    def mutate(self, node: Any, index: int) -> Any:
        return parso.parse(f"{node.get_first_leaf().prefix}pass\n")


@dataclass(frozen=True)
class _Place:
    file: str
    node: int
    name: str
    """What identifies the place when other lines change."""


def draw(count: int, seed: int) -> list[Mutant]:
    """Changes that are not valid Python are passed over."""
    files = {file for pattern in SOURCES for file in LIBRARY.glob(pattern)} - {LIBRARY / LEFT_OUT}
    places = [x for file in files for x in _places(file.relative_to(LIBRARY).as_posix())]
    places.sort(key=lambda place: sha256(f"{seed} {place.name}".encode()).digest())
    drawn: list[Mutant] = []
    for place in places:
        if len(drawn) < count and _compiles(mutant := _mutant(place, seed)):
            drawn.append(mutant)
    return sorted(drawn, key=lambda mutant: (mutant.file, mutant.line))


def _places(file: str) -> Iterator[_Place]:
    source, seen = _text(file), Counter[str]()
    lines = source.splitlines()
    for number, node in enumerate(ast_nodes(parso.parse(source))):
        if not _is_annotation(node) and _changes(node):
            name = f"{file} {lines[node.start_pos[0] - 1].strip()}"
            seen[name] += 1
            yield _Place(file, number, f"{name} {seen[name]}")


def _mutant(place: _Place, seed: int) -> Mutant:
    source = _text(place.file)
    tree = parso.parse(source)
    node = list(ast_nodes(tree))[place.node]
    operator, index = Random(f"{seed} {place.name}").choice(_changes(node))
    siblings = node.parent.children
    position = next(at for at, each in enumerate(siblings) if each is node)
    siblings[position : position + 1] = filter(None, [operator.mutate(node, index)])
    changed = tree.get_code()
    pairs = enumerate(zip(source.splitlines(), changed.splitlines(), strict=False), 1)
    line, (before, after) = next((at, pair) for at, pair in pairs if pair[0] != pair[1])
    return Mutant(place.file, line, before.strip(), after.strip(), changed)


def _changes(node: Any) -> list[tuple[Any, int]]:
    return [(x, index) for x in OPERATORS for index, _ in enumerate(x.mutation_positions(node))]


def _is_annotation(node: Any) -> bool:
    """Types have no effect on a run."""
    while node.parent:
        sign = node.get_previous_sibling()
        if sign == "->" or (sign == ":" and node.parent.type in ("tfpdef", "annassign")):
            return True
        node = node.parent
    return False


def _is_update(sign: Any) -> bool:
    return bool(sign.type == "operator" and sign.value != "=")


def _compiles(mutant: Mutant) -> bool:
    try:
        compile(mutant.source, mutant.file, "exec")
    except SyntaxError:
        return False
    return True


def _text(file: str) -> str:
    return (LIBRARY / file).read_text(encoding="utf-8")


def _operators() -> list[Any]:
    """Without those that must be told the names of variables."""
    provider = OperatorProvider()
    kinds = [provider[name] for name in sorted(provider)]
    return [*(kind() for kind in kinds if not kind.arguments()), DropStatement()]


OPERATORS = _operators()
