"""The Lean checker's answer, in words and as JSON. Each figure is one that the checker printed."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from expander_pruning.inputs.labelled_graph import counted
from expander_spec.verified.checker import ProvedRun, Rejection, Theorem
from xprune.shared import phrases
from xprune.shared.certificates import NoCertificate
from xprune.shared.tables import STYLES, say
from xprune.shared.terminal import results

Answer = Theorem | Rejection | NoCertificate
Labels = Sequence[Hashable] | None
"""None if vertices are known by their numbers, as in a certificate."""


def answer_json(answer: Answer, labels: Labels) -> dict[str, object]:
    """Of several runs, the least expansion and the greatest recourse."""
    keys = "assumes_phi", "expansion", "recourse", "phi", "runs", "statement", "rejection"
    blank: dict[str, object] = {"accepted": False, **dict.fromkeys(keys)}
    if isinstance(answer, NoCertificate):
        return blank | {"no_certificate": answer.reason}
    if isinstance(answer, Rejection):
        return blank | {"rejection": vars(answer) | {"vertices": _named(answer, labels)}}
    runs = [
        {"engine": x.name, "expansion": x.expansion, "recourse": x.recourse, "steps": len(x.steps)}
        for x in answer.runs
    ]
    return blank | {
        "accepted": True,
        "assumes_phi": answer.assumes_phi,
        "expansion": min((run.expansion for run in answer.runs), default=answer.phi),
        "recourse": max((run.recourse for run in answer.runs), default=None),
        "phi": answer.phi,
        "runs": runs,
        "statement": " ".join(_statement(answer)),
    }


def show_answer(answer: Answer, labels: Labels) -> None:
    console = results()
    if isinstance(answer, NoCertificate):
        say(console, f"No theorem: Lean was not asked, as {answer.reason}.", style="yellow")
    elif isinstance(answer, Rejection):
        say(console, *_rejection(answer, labels), style=STYLES["FAIL"])
    else:
        say(console, f"Theorem, checked by Lean. {_basis(answer)}", style=STYLES["pass"])
        say(console, *(f"  {line}" for line in _statement(answer)))
        say(console, "The theorem says nothing of time or work.", style="dim")


def doubts_about(theorem: Theorem) -> Iterator[str]:
    """Why a true statement may show little."""
    if theorem.assumes_phi:
        yield f"The certificate has no proof of phi for {_unproved(theorem)}."
    if not any(copies for _, _, copies in theorem.edges):
        yield "The graph has no edge."
    if theorem.clusters is None and not theorem.runs:
        yield "The certificate has no run, so the theorem is only about phi."
    for run in theorem.runs:
        if not run.steps:
            yield f"{run.name} has no step."
        if 2 * _pruned_volume(theorem, run) > sum(theorem.degrees):
            yield f"Less than half of the volume remains after {run.name}."


def _basis(theorem: Theorem) -> str:
    if theorem.assumed:
        return f"Phi is only assumed for {_unproved(theorem)}."
    return "It assumes phi." if theorem.assumes_phi else "Phi is proved, so it has no hypothesis."


def _unproved(theorem: Theorem) -> str:
    return counted(len(theorem.assumed), "cluster") if theorem.assumed else "the graph"


def _statement(theorem: Theorem) -> Iterator[str]:
    size = phrases.size(len(theorem.degrees), sum(copies for _, _, copies in theorem.edges))
    graph, phi = f"graph ({size})", f"expansion at least phi = {theorem.phi}"
    if theorem.clusters is not None:
        count, cut = len(set(theorem.clusters)), counted(theorem.cut_edges, "edge")
        yield f"The {graph} is split into {counted(count, 'cluster')}, with {cut} between them."
        left_out = ", ".join(map(str, theorem.assumed))
        yield f"Each cluster has {phi}" + (f", except perhaps: {left_out}." if left_out else ".")
    elif theorem.assumes_phi:
        yield f"Suppose that the {graph} has {phi}." + " Then:" * bool(theorem.runs)
    else:
        yield f"The {graph} has {phi}."
    for run in theorem.runs:
        yield from _run(theorem, run)
    degrees = "the whole graph's own degrees" if _has_own_degrees(theorem) else "the given degrees"
    yield f"Volumes are in {degrees}" + (", before any deletion." if theorem.runs else ".")


def _run(theorem: Theorem, run: ProvedRun) -> Iterator[str]:
    yield (
        f"{run.name}: at the start and after each of {counted(len(run.steps), 'deletion')}, the "
        f"remainder has expansion at least {_expansion(run.expansion, theorem.phi)}."
    )
    pruned = sum(len(step.pruned) for step in run.steps)
    yield (
        f"  No step prunes more than {counted(run.recourse, 'vertex', 'vertices')}, and none is "
        f"pruned twice. Pruned in all: {pruned:,}, of volume {_pruned_volume(theorem, run):,} out "
        f"of {sum(theorem.degrees):,}."
    )


def _expansion(value: Fraction, phi: Fraction) -> str:
    return f"{value} (about {phrases.of_phi(value, phi)})"


def _pruned_volume(theorem: Theorem, run: ProvedRun) -> int:
    return sum(theorem.degrees[vertex] for step in run.steps for vertex in step.pruned)


def _has_own_degrees(theorem: Theorem) -> bool:
    ends: Counter[int] = Counter()
    for u, v, copies in theorem.edges:
        ends[u] += copies
        ends[v] += copies
    return all(ends[vertex] == degree for vertex, degree in enumerate(theorem.degrees))


def _rejection(rejection: Rejection, labels: Labels) -> Iterator[str]:
    if rejection.run is not None:
        when = f"at step {rejection.step:,}" if rejection.step else "before the first step"
        place = f"{when} of {rejection.run}"
    elif rejection.cluster is not None:
        place = f"in cluster {rejection.cluster}"
    else:
        place = "in the whole graph"
    yield f"Rejected by Lean {place}: {rejection.reason}."
    named = list(map(str, _named(rejection, labels)))
    if rejection.edge is not None:
        yield f"  edge number {rejection.edge}, between {' and '.join(named)}"
    elif named:
        more = len(named) - phrases.SHOWN_VERTICES
        listed = ", ".join(named[: phrases.SHOWN_VERTICES]) + f" and {more:,} more" * (more > 0)
        yield f"  {'vertex' if len(named) == 1 else 'vertices'} {listed}"


def _named(rejection: Rejection, labels: Labels) -> list[Hashable]:
    return [v if labels is None else labels[v] for v in sorted(rejection.vertices)]
