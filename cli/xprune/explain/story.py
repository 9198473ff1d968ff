"""One step in a few sentences, for the terminal and the page alike."""

from collections.abc import Collection, Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from expander_invariants.framework.auditor import MALFORMED
from expander_invariants.pruning.steps.levels import LevelView
from expander_invariants.pruning.steps.step import Step
from expander_pruning.inputs.labelled_graph import counted
from xprune.shared import phrases

NAMED = 8
"""A sentence names at most so many vertices."""


def story(step: Step) -> list[str]:
    if not step.number:
        return ["This is the graph before the first deletion.", *_afterwards(step)]
    sentences: list[str] = []
    for part in _deletion, _source, _rebuild, _proposal, _lost_flow, _publication, _afterwards:
        # The evidence of a step that failed has passed no check, and may make no sense.
        with suppress(*MALFORMED if step.violation else ()):
            sentences += part(step)
    return sentences


def event(step: Step) -> str | None:
    """What makes the step worth jumping to. A step that only goes on with a drain is not."""
    if step.violation:
        return "the violation"
    if not (before := step.before):
        return None
    if step.exhausted and not before.exhausted:
        return "the engine is exhausted"
    if given_up := len(step.core) < len(before.core) and step.newly_proposed:
        return f"the core gives up {_vertices(len(given_up))}"
    return "the last pending vertex is published" if before.pending and not step.pending else None


def _deletion(step: Step) -> Iterator[str]:
    assert step.edge
    yield "The edge between {} and {} is deleted.".format(*step.edge)


def _source(step: Step) -> Iterator[str]:
    if not step.state:
        yield "The engine shows no evidence, so the reasons for what it does are unknown."
    elif source := step.source:
        ends = "Each end gets" if len(source) == 2 else f"Its end {next(iter(source))} gets"
        yield f"{ends} a source of {_amount(max(source.values()))}, which the core must route."
    elif step.constants:
        yield "That makes no source, since an end had already left the core."


def _rebuild(step: Step) -> Iterator[str]:
    core = step.state and step.state.core
    if not (core and (levels := step.rebuilt)):
        return
    first, batch = levels[0], levels[0].batch
    if core.batched:
        steps = f"steps {batch[0]:,} to {batch[-1]:,}" if len(batch) > 1 else "this step"
        later = f", and so is each later one up to level {levels[-1].index}" * (len(levels) > 1)
        taken = f" with the deletions of {steps}" if batch else ""
        yield f"Level {first.index}, of period {_amount(first.period)}, is rebuilt{taken}{later}."
    else:
        yield "The core's flow is repaired."
    new = step.newly_proposed
    for level in levels:
        name = f"Level {level.index}" if core.batched else "The proposer"
        if not new.isdisjoint(cut := level.cut):
            yield f"{name} cuts {_listed(step, cut)}. {_inequality(level)}"
        elif cut:
            yield f"{name} cuts {_vertices(len(cut))} again that had left the core before."


def _inequality(level: LevelView) -> str:
    found = level.bottleneck
    assert found
    cost = f"{found.source}·({found.leaving:,} − {found.lost:,}) + {found.sink}·{found.volume:,}"
    holds = "at most" if found.cost <= found.tolerance else "above"
    return (
        f"That set has lost {counted(found.lost, 'edge end')}, keeps "
        f"{counted(found.leaving, 'edge')} to the core, and has the volume {found.volume:,}. What "
        f"it can send and absorb, less its source, is {cost} = {_amount(found.cost)}, which is "
        f"{holds} the tolerance of {_amount(found.tolerance)} (Definition 4.7)."
    )


def _proposal(step: Step) -> Iterator[str]:
    if not (step.state and (new := step.newly_proposed)):
        return
    if step.state.one_flow:
        yield f"A search found that {_listed(step, new)} could not route their source."
        if waiting := [vertex for vertex in new if vertex in step.pending]:
            yield f"The flow carries part of their degrees out, so {len(waiting):,} are pending."
        return
    if not any(level.cut for level in step.rebuilt):
        yield f"The proposer gives up {_listed(step, new)}."
    for generation in step.generations:
        if generation.created == step.number:
            last = generation.deadline
            window = "" if last is None else f", and must be published by step {last:,}"
            yield (
                f"A generation of {_vertices(len(generation.members))} gets a flow into the core"
                f"{window}."
            )


def _lost_flow(step: Step) -> Iterator[str]:
    if flow := step.deleted_flow:
        carried = f"The deleted edge carried a flow of {_amount(flow)}"
        if step.state and step.state.one_flow:
            yield f"{carried}."
        else:
            yield f"{carried} from pending vertices, which is traced back to those that sent it."


def _publication(step: Step) -> Iterator[str]:
    by_reason: dict[str, list[Hashable]] = {}
    for vertex, reason in step.reasons.items():
        by_reason.setdefault(str(reason), []).append(vertex)
    for why, vertices in by_reason.items():
        joint = ", because" if len(vertices) == 1 else ". For each,"
        reason_given = f"{joint} {why}" if step.state else ""
        yield f"The step publishes {_listed(step, vertices, ordered=True)}{reason_given}."
    if not by_reason:
        yield "No vertex is published."


def _afterwards(step: Step) -> Iterator[str]:
    pending = f"{len(step.pending):,} pending"
    if step.pending:
        pending += f", of volume {step.volume(step.pending):,}"
    yield f"That leaves {len(step.core):,} in the core, {pending}, and {len(step.pruned):,} pruned."
    promised = phrases.of_phi(step.guarantee, step.phi)
    if step.certified is not None:
        certified = phrases.of_phi(step.certified, step.phi)
        yield f"The flows certify an expansion of {certified}, and the promise is {promised}."


def _vertices(count: int) -> str:
    return counted(count, "vertex", "vertices")


def _listed(step: Step, vertices: Collection[Hashable], ordered: bool = False) -> str:
    """In the order in which they are given, or else in that of the graph."""
    in_order = vertices if ordered else sorted(vertices, key=step.position)
    names = [str(vertex) for vertex in islice(in_order, NAMED)]
    if len(vertices) > NAMED:
        names.append(f"{len(vertices) - NAMED:,} more")
    if len(names) == 1:
        return f"the vertex {names[0]}"
    return f"the vertices {', '.join(names[:-1])} and {names[-1]}"


def _amount(value: Fraction) -> str:
    text = f"{value.numerator:,}" if value.denominator == 1 else f"{float(value):,.2f}".rstrip("0")
    return text.rstrip(".").replace("-", "−")
