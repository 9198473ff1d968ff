"""Small faults in the elastic engine. A wrapper's docstring is its row in docs/elastic.md."""

from dataclasses import replace
from typing import NamedTuple

from expander_pruning.pruning.elastic.balls import Balls
from expander_pruning.pruning.elastic.drain import Drain
from expander_pruning.pruning.elastic.flows import Flows
from expander_pruning.pruning.elastic.searches import Searches
from expander_pruning.pruning.engines.elastic import Elastic
from expander_spec.state import Burst, Trap
from support.wrapping import replaced, wrapped


class Fault(NamedTuple):
    owner: object
    name: str
    wrapper: object
    check: str
    claim: str
    """Words of the claim that must be the first to fail."""

    @property
    def title(self):
        return self.wrapper.__doc__.removesuffix(".")

    def applied(self):
        return wrapped(self.owner, self.name, self.wrapper)


FAULTS = []


def fault(owner, name, check, claim):
    def register(wrapper):
        FAULTS.append(Fault(owner, name, wrapper, check, claim))
        return wrapper

    return register


@fault(Elastic, "_hold", "one-flow", "sends")
def no_hold(true, engine):
    """Excess waits for the slow flow, and the fast flow does not hold it."""


@fault(Balls, "_send", "one-flow", "a pending vertex sends")
def no_preparation(true, balls, ball, sources, share):
    """A ball becomes pending with no flow."""
    sources.clear()
    return []
    yield


@fault(Balls, "_turn_edges", "one-flow", "sends")
def no_turning(true, balls, ball):
    """A ball goes ahead of its neighbour without turning the flow between them."""
    return iter(())


@fault(Searches, "_advance", "one-flow", "a vertex of the core sends")
def fills_borrowed_sinks(true, searches, search, allowance):
    """The slow flow fills a sink that the fast flow has borrowed, and nothing is rerouted."""
    with replaced(searches._flows, "sent", [0] * searches._flows.graph.size):
        true(searches, search, allowance)


@fault(Flows, "__init__", "one-flow", "capacity")
def wider_fast_flow(true, flows, timeline, meter, constants):
    """The fast flow has twice its capacity."""
    true(flows, timeline, meter, replace(constants, capacity=5 * constants.source))


@fault(Elastic, "_afford", "recourse", "its quota")
def publishes_at_once(true, engine, vertices, work):
    """A ball is published as soon as it is found."""
    return vertices > engine.limits.quota or true(engine, vertices, work)


@fault(Balls, "add", "recourse", "only if its demand exceeds")
def feigns_a_trap(true, balls, found):
    """The same, and the ball is shown as the cause of a burst."""
    engine = balls._afford.__self__
    going = [vertex for vertex in found if not balls.is_given_up(vertex)]
    if going:
        first = len(engine.timeline.publication_order) - engine._published_before
        engine._traps.append(Trap(frozenset(going), first, len(going)))
        engine._scanned.update(going)
        engine.flows.publish(going)


@fault(Drain, "advance", "recourse", "each unit of the deleted flow")
def feigns_backtracking(true, drain, allowance):
    """The drain takes a vertex too many, and calls that backtracking."""
    true(drain, allowance)
    engine = drain._afford.__self__
    engine._published_before += 1
    true(drain, allowance)
    engine._published_before -= 1
    engine._backtracked += 1
    engine._scanned.update(engine.timeline.publication_order[-1:])


@fault(Searches, "advance", "work", "its pace")
def hurried_search(true, searches, allowance):
    """A background search runs at four times the pace."""
    true(searches, 4 * allowance + 200)


@fault(Elastic, "_count_burst", "work", "only full sinks")
def feigns_a_long_hold(true, engine):
    """A step does extra work, and blames a search through vertices that have room."""
    true(engine)
    if engine.timeline.step == 2 and not engine._burst:
        engine.meter.left -= 2 * engine.limits.pace
        engine._burst = Burst(scanned=frozenset(range(engine.timeline.graph.size)))
