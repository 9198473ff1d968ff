"""The hostile proposer under windows so long that generations outlast those built above them."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

from expander_pruning.pruning.delay.certificate import NO_ARC
from expander_pruning.pruning.engines import low_recourse
from expander_spec import limits
from support.hostile import Script

script = cache(Script)


def patient_pruner(seed, engine="worst-case", places=limits.PATIENT_PLACES, **options):
    """A script's phi is tiny, so here a window has a step for each unit of volume."""

    def with_patience(given, phi, after):
        with patch.object(limits, "PATIENT_PLACES", places):
            return limits.with_patience(given, Fraction(1), 0)

    with patch.object(low_recourse, "with_patience", with_patience):
        pruner = script(seed).pruner(engine, **options)
    pruner._machine.budget = 0  # A budget is proved only for the steps before patience begins.
    return pruner


class Account(NamedTuple):
    """One vertex's, with one generation."""

    inflow: int
    outflow: int
    unseen: int

    @classmethod
    def of(cls, certificate, vertex):
        unseen, arc = 0, certificate.unseen.get(vertex, NO_ARC)
        while arc != NO_ARC:
            unseen, arc = unseen + 1, certificate._earlier_into[arc]
        flows = (
            sum(certificate.flow(arc) for arc, end in enumerate(ends) if end == vertex)
            for ends in (certificate.head, certificate.tail)
        )
        return cls(*flows, unseen)

    @property
    def surplus(self):
        return self.outflow - self.inflow - self.unseen


class Joined(NamedTuple):
    """A generation as it joins the stack, before anything is taken off it."""

    limits: limits.Limits
    stack: list
    volume: int
    members: list
    """Each one's degree, and its accounts from the oldest generation on."""
    sink: Fraction
    load: Fraction
    assured: Fraction


def watch_joining(pruner):
    """Returns a list that grows as the pruner runs."""
    delay, degree, joined = pruner._machine.delay, pruner._adjacency.degree, []
    push, given = delay._push, pruner._machine.limits

    def watched(generation, window):
        push(generation, window)
        if not delay.exhausted:
            stack = list(delay.stack)
            members = [
                (degree[v], [Account.of(each.certificate, v) for each in stack])
                for v in generation.pending
            ]
            peaks = generation.sinks.peaks + generation.loads.peaks
            sink, load = (Fraction(peak, given.unit) for peak in peaks)
            assured = given.assured(max(len(each.routings) for each in stack), sink, load)
            joined.append(Joined(given, stack, generation.volume, members, sink, load, assured))

    delay._push = watched
    return joined
