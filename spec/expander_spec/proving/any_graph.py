"""What a user's lemma is written with: any multigraph, with its vertices divided into regions.

A lemma can speak only of unions of regions, so all that matters of a graph is the number of edges
between each two regions and inside each one. Those numbers are the solvers' variables. Conversely,
any whole values for them describe a true graph, with a vertex for each region and a loop for each
edge inside it. So a counter-model is a counterexample.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import z3

from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from expander_spec.smt.formula import Symbols, Term, Value, number, smaller
from expander_spec.smt.regions import Regions

Region = frozenset[int]
"""Regions are sets, so `a | b` is the union of two, and `graph.everything - a` a complement."""


class Link(NamedTuple):
    """The edges between two regions, or inside one. None stands for an irrational number."""

    ends: tuple[str, str]
    live: Value | None
    deleted: Value | None
    flows: dict[str, Value | None]
    """What each flow sends, net, from the first end to the second."""


class CounterModel(NamedTuple):
    volumes: dict[str, Value | None]
    links: list[Link]
    numbers: dict[str, Value | None]


class AnyGraph:
    """A graph after some deletions. With `whole`, its numbers of edges are integer variables.

    Without it they are real, which covers more cases and is far easier for the solvers.
    """

    def __init__(self, symbols: Symbols, names: Sequence[str], whole: bool) -> None:
        self._symbols, self._names = symbols, names
        self._regions = Regions(symbols, " ".join(map(symbol_for, names)), "deleted")
        self._live, self._deleted = self._regions.edges("live"), self._regions.edges("deleted")
        self._numbers: dict[str, Term] = {}
        self._flows: dict[str, dict[Edge, Term]] = {}
        self.hypotheses: dict[str, Term] = {}
        self.structure: list[Term] = []
        """What is true of every graph and flow: volumes count edge ends, and capacities hold."""
        self.regions = self._regions.sets
        self.everything: Region = frozenset(range(len(names)))
        self.multiplicities = [*self._live.values(), *self._deleted.values()]
        original = self._regions.original
        for v in self.everything:
            ends = sum(pair.count(v) * copies for pair, copies in original.copies.items())
            self.structure.append(original.degree[v] == ends)
        for variable in self.multiplicities if whole else ():
            symbols.ranges[f"whole {variable}"] = variable == symbols.count(f"whole.{variable}")

    def volume(self, region: Region) -> Term:
        """In the original degrees, so a deleted edge still counts."""
        return self._regions.live.volume(sorted(self._known(region))) + number(0)

    def edges(self, one: Region, other: Region) -> Term:
        """The live edges with one end in each set. `edges(a, a)` are those inside `a`."""
        return self._total(self._live, one, other)

    def deleted(self, one: Region, other: Region) -> Term:
        """The deleted edges with one end in each set."""
        return self._total(self._deleted, one, other)

    def boundary(self, region: Region) -> Term:
        """The live edges that leave a set."""
        return self.edges(region, self.everything - self._known(region))

    @property
    def phi(self) -> Term:
        """Any number above 0 and at most 1."""
        return self._numbers.setdefault("phi", self._symbols.ratio("number.phi"))

    def number(self, name: str, whole: bool = False) -> Term:
        """Any number from 0 up. The same name gives the same number."""
        if name == "phi" and not whole:
            return self.phi
        variable = self._symbols.size(f"number.{symbol_for(name)}")
        if whole:
            # It stays a real, because z3 would round the quotient of two integers.
            integer = self._symbols.count(f"whole.{variable}")
            self._symbols.ranges[f"whole {variable}"] = variable == integer
        return self._numbers.setdefault(name, variable)

    def flow(self, capacity: Term, name: str = "flow") -> Callable[[Region, Region], Term]:
        """Any flow on the live edges that puts at most `capacity` on each.

        The result gives what it sends, net, from one set to another.
        """
        if name in self._flows:
            raise InputError(f"two flows are called {name!r}; give one another `name=`")
        prefix, sets = f"flow.{symbol_for(name)}", self.regions
        pairs = combinations(range(len(sets)), 2)
        sent = {(u, v): self._regions.sent(prefix, sets[u], sets[v]) for u, v in pairs}
        self._flows[name] = {pair: z3.simplify(amount) for pair, amount in sent.items()}
        for pair, amount in sent.items():
            most = capacity * self._live[pair]
            self.structure += [-most <= amount, amount <= most]

        def between(tails: Region, heads: Region) -> Term:
            if self._known(tails) & self._known(heads):
                raise InputError("a flow is asked what it sends between two sets that overlap")
            return self._regions.sent(prefix, tails, heads) + number(0)

        return between

    def assume(self, words: str, fact: Term) -> None:
        """Add a hypothesis. Messages call it by `words`."""
        if not isinstance(words, str) or not z3.is_bool(fact):
            raise InputError("assume takes some words, and then a comparison of the graph's terms")
        if words in self.hypotheses:
            raise InputError(f"two hypotheses are called {words!r}")
        self.hypotheses[words] = fact

    def assume_was_expander(self, phi: Term) -> None:
        """Before the deletions, the whole graph was a `phi`-expander."""
        cuts = self._expands(self._regions.original.copies, self.everything, phi)
        self.assume("the graph was an expander", z3.And(*cuts))

    def assume_is_expander(self, region: Region, phi: Term) -> None:
        """The live edges inside a set make it a `phi`-expander, in the original degrees.

        Expansion cannot be a conclusion, since only the cuts between regions are seen. To prove
        it, let two regions stand for the sides of any cut.
        """
        names = " | ".join(self._names[v] for v in sorted(self._known(region)))
        self.assume(f"{names} is an expander", z3.And(*self._expands(self._live, region, phi)))

    def counter_model(self, values: Mapping[str, Value]) -> CounterModel:
        def value(variable: Term) -> Value | None:
            return values.get(str(variable))

        links = [
            Link(
                (self._names[pair[0]], self._names[pair[1]]),
                value(self._live[pair]),
                value(self._deleted[pair]),
                {name: value(flow[pair]) for name, flow in self._flows.items() if pair in flow},
            )
            for pair in self._live
        ]
        return CounterModel(
            {name: value(self._regions.live.degree[v]) for v, name in enumerate(self._names)},
            [link for link in links if link.live != 0 or link.deleted != 0],
            {name: value(variable) for name, variable in self._numbers.items()},
        )

    def _expands(self, edges: Mapping[Edge, Term], region: Region, phi: Term) -> Iterator[Term]:
        if len(region) < 2:
            raise InputError("expansion says nothing of fewer than two regions")
        others = sorted(region)[1:]
        for size in range(1, len(region)):
            for side in map(frozenset, combinations(others, size)):
                least = smaller(self.volume(side), self.volume(region - side))
                yield self._total(edges, side, region - side) >= phi * least

    def _total(self, edges: Mapping[Edge, Term], one: Region, other: Region) -> Term:
        pairs = {edge(u, v) for u in self._known(one) for v in self._known(other)}
        return sum((edges[pair] for pair in sorted(pairs)), number(0))

    def _known(self, region: Region) -> Region:
        if not isinstance(region, frozenset) or not region <= self.everything:
            raise InputError("a region is expected here, or a union of regions such as `a | b`")
        return region


def symbol_for(name: str) -> str:
    """A user's name in the letters that SMT-LIB allows. Different names stay different."""
    return re.sub(r"[^A-Za-z0-9_]", lambda found: f"${ord(found[0]):x}$", name)
