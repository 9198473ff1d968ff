"""The library's delay layer under a hostile proposer, seen one vertex and one unit at a time."""

from collections import Counter, defaultdict
from contextlib import ExitStack
from functools import cache
from itertools import count
from typing import NamedTuple
from unittest.mock import patch

from expander_pruning.pruning.delay import stack as delay_module
from expander_pruning.pruning.delay.certificate import NO_ARC, Certificate
from expander_spec.limits import quotas
from support.hostile import Script

RULES = ["link", "hand-off", "hand-off to a link", "publish", "only newer generations feed it"]
STOPS = ["drain", "drain that took older flow"]


class Row(NamedTuple):
    inflow: int
    outflow: int
    unseen: int


def row(certificate, vertex):
    unseen, arc = 0, certificate.unseen.get(vertex, NO_ARC)
    while arc != NO_ARC:
        unseen, arc = unseen + 1, certificate._earlier_into[arc]
    flows = (
        sum(certificate.flow(arc) for arc, end in enumerate(ends) if end == vertex)
        for ends in (certificate.head, certificate.tail)
    )
    return Row(*flows, unseen)


class Leg(NamedTuple):
    """One generation's part of a backtrack."""

    at: int
    head: int
    root: int
    root_before: list
    head_before: list
    head_after: list


class Watcher:
    """Sorts what happens into `seen`, by the rule or lemma that it is a case of."""

    def __init__(self, seed, engine, seen):
        script = Script(seed)
        self.pruner, self.seen = script.pruner(engine), seen
        self.delay, self.timeline = self.pruner._machine.delay, self.pruner._timeline
        self.limits, self.degree = self.delay._limits, self.timeline.graph.degree
        self.legs, self.calls, self.operations, self.drains = None, count(), 0, {}
        hooks = [(self.delay, "_push", self.push), (self.delay, "_drain", self.drain)]
        hooks += [
            (self.delay, "_backtrack", self.backtrack),
            (delay_module, "backtrack", self.walk),
        ]
        hooks += [(Certificate, "take", self.take), (Certificate, "examine", self.look)]
        with ExitStack() as stack:
            for owner, name, hook in hooks:
                stack.enter_context(patch.object(owner, name, around(hook, getattr(owner, name))))
            for pair in script.case.deletions:
                self.pruner.delete(*pair)

    def rows(self, vertex):
        return [row(generation.certificate, vertex) for generation in self.delay.stack]

    def account(self, vertex):
        units = self.limits.unit * self.degree[vertex]
        return {"degree": self.degree[vertex], "units": units, "limits": self.limits}

    def push(self, push, generation, window):
        push(generation, window)
        members, flows = set(generation.pending), [g.certificate for g in self.delay.stack]
        into = [sum(each.routed_in.get(v, 0) for v in members) for each in flows]
        arcs = sum(each.arcs_in.get(v, 0) for each in flows for v in members)
        totals = len(members), sum(into[:-1]), sum(into) + arcs
        assert quotas(*totals, window) == generation.quotas
        volume = sum(self.degree[v] for v in members)
        self.drains[generation] = members, totals, Counter(), Counter()
        shape = {"totals": totals, "window": window, "limits": self.limits}
        self.seen["generation"].append(shape | {"volume": volume})
        for vertex in sorted(set(generation.certificate.head) | members):
            kind = "member" if vertex in members else "sink"
            self.seen[kind].append(self.account(vertex) | {"rows": self.rows(vertex)})

    def drain(self, drain, depth):
        generation = self.delay.stack[depth]
        members, totals, steps, spent = self.drains[generation]

        def left():
            older = (
                row(g.certificate, v).inflow for g in self.delay.stack[:depth] for v in members
            )
            return len(generation.pending), sum(older), -self.operations

        before = left()
        drain(depth)
        if generation.pending:
            now = [was - still for was, still in zip(before, left(), strict=True)]
            stopped = next(i for i in (1, 0, 2) if 0 < generation.quotas[i] <= now[i])
            record = {"totals": totals, "window": generation.window, "quotas": generation.quotas}
            record |= {"steps": steps.copy(), "spent": spent.copy(), "now": now, "stopped": stopped}
            self.seen[STOPS[now[1] > 0]].append(record)
            steps[stopped] += 1
            spent.update(dict(enumerate(now)))
            assert steps.total() == self.timeline.step - generation.due + 1

    def backtrack(self, backtrack, depth, arc, most):
        """Every other backtrack is held to one unit, and watched."""
        operations, cycles = self.operations, self.delay.events["cycle"]
        pending = {v for generation in self.delay.stack for v in generation.pending}
        self.legs = legs = [] if next(self.calls) % 2 else None
        payment = backtrack(depth, arc, most if legs is None else 1)
        self.legs, self.operations = None, operations + 1
        if legs and cycles == self.delay.events["cycle"]:
            self.sort(legs, pending, payment)
        return payment

    def walk(self, walk, *arguments):
        payment = walk(*arguments)
        self.payer_after = self.rows(payment.payer) if self.legs else None
        return payment

    def take(self, take, certificate, arc, root, amount):
        if self.legs is None:
            return take(certificate, arc, root, amount)
        at, head = self.delay._flows.index(certificate), certificate.head[arc]
        before = self.rows(root), self.rows(head)
        take(certificate, arc, root, amount)
        return self.legs.append(Leg(at, head, root, *before, self.rows(head)))

    def look(self, look, certificate, root):
        self.operations += 1
        look(certificate, root)

    def sort(self, legs, pending, payment):
        afters = [leg.head_after for leg in legs[1:]] + [self.payer_after]
        for leg, after in zip(legs, afters, strict=True):
            linked = leg is not legs[-1]
            published = not linked and bool(self.timeline.published[leg.root])
            event = {"at": leg.at, "before": leg.root_before, "after": after, "linked": linked}
            event |= self.account(leg.root) | {"published": published}
            if leg.head != leg.root:
                self.seen[rule(leg, linked, published) if leg.root in pending else "core"].append(
                    event
                )
        if (first := legs[0]).head in pending - {first.root}:
            passing = {"before": first.head_before, "after": first.head_after}
            self.seen["passing"].append(self.account(first.head) | passing)


def rule(leg, linked, published):
    feeding = [i for i, each in enumerate(leg.root_before) if each.inflow + each.unseen]
    if leg.at in feeding:
        return "link"
    if any(i < leg.at for i in feeding):
        return "hand-off" if linked else "hand-off to a link"
    return "publish" if published else "only newer generations feed it"


def around(hook, original):
    return lambda *arguments: hook(original, *arguments)


@cache
def observations():
    """Runs until every rule and both kinds of drain have occurred twice."""
    seen = defaultdict(list)
    for seed in range(100):
        Watcher(seed, "worst-case" if seed % 2 else "low-recourse", seen)
        if not (rare := [kind for kind in (*RULES, *STOPS) if len(seen[kind]) < 2]):
            return seen
    raise AssertionError(f"these hardly ever occurred: {rare}")
