"""The page on which to step through a run. Its script only draws what is worked out here."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from importlib.resources import files

from markupsafe import Markup

from expander_invariants.framework.auditor import MALFORMED
from expander_invariants.pruning.steps.log import Flow
from expander_invariants.pruning.steps.step import Step
from xprune.explain.outcome import Explained
from xprune.explain.scenes import Scene, blamed, scenes
from xprune.explain.story import event, story
from xprune.shared.report.page import render_page
from xprune.shared.terminal import plain, progress

MOST_STEPS = 4000
"""Of a longer run the page has the steps around the chosen one."""


def render(outcome: Explained) -> str:
    run, chosen = outcome.run, outcome.step.number
    last = min(run.steps, max(chosen + MOST_STEPS // 2, MOST_STEPS))
    steps = [run.step(number) for number in range(max(0, last - MOST_STEPS), last + 1)]
    drawn: list[dict[str, object]] = []
    frames = []
    history = _History([run.step(number) for number in range(1, last + 1)])
    with progress("drawing", len(steps)) as advance:
        for scene in scenes(steps, run.step(0)):
            frames += [_frame(step, scene, outcome) | {"scene": len(drawn)} for step in scene.steps]
            drawn.append(_scene(scene, history, run.step(0)))
            advance(len(frames))
    script = files(__package__).joinpath("templates/explain.js").read_text(encoding="utf-8")
    part = f"This page has steps {steps[0].number:,} to {last:,}; --step chooses others."
    return render_page(
        "explain",
        name=outcome.graph,
        headline=outcome.headline,
        heading=[outcome.heading],
        graph_notes=[*outcome.remarks, *[part] * (len(steps) <= run.steps)],
        data={
            "first": steps[0].number,
            "chosen": chosen,
            "vertices": len(outcome.step.labels),
            "scenes": drawn,
            "steps": frames,
        },
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


class _History:
    """The step at which each vertex left the core and was pruned, and each edge was deleted."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self.proposed = {v: step.number for step in steps for v in step.newly_proposed}
        self.pruned = {v: step.number for step in steps for v in step.newly_pruned}
        self.deleted: defaultdict[frozenset[Hashable], list[int]] = defaultdict(list)
        for step in steps:
            self.deleted[frozenset(step.edge or ())].append(step.number)


def _scene(scene: Scene, history: _History, original: Step) -> dict[str, object]:
    """Vertices and edges are lists, in the order in which the script takes them apart."""
    names = scene.vertices
    neighbours = list(map(original.neighbours, names))
    vertices = [
        [
            plain(name),
            round(centre.real, 1),
            round(centre.imag, 1),
            original.degree(name),
            history.proposed.get(name),
            history.pruned.get(name),
        ]
        for name, centre in zip(names, scene.centres, strict=True)
    ]
    edges = [
        [u, v, neighbours[u][names[v]], history.deleted.get(frozenset((names[u], names[v])), [])]
        for u, v in scene.edges
    ]
    return {"size": [scene.size.real, scene.size.imag], "vertices": vertices, "edges": edges}


def _frame(step: Step, scene: Scene, outcome: Explained) -> dict[str, object]:
    pairs = [(scene.vertices[u], scene.vertices[v]) for u, v in scene.edges]
    flows: tuple[Flow, Flow] = {}, {}
    with suppress(*MALFORMED if step.violation else ()):
        flows = step.flows_on(pairs)
    named = set(blamed(step))
    return {
        "story": list(map(plain, story(step))),
        "violation": list(map(plain, outcome.violation_at(step))),
        "event": event(step),
        "pending": len(step.pending),
        "published": len(step.newly_pruned),
        "flows": [list(_along(pairs, flow)) for flow in flows],
        "blamed": [position for position, name in enumerate(scene.vertices) if name in named],
    }


def _along(pairs: Sequence[tuple[Hashable, Hashable]], flow: Flow) -> Iterator[tuple[int, float]]:
    """Each edge that carries some flow, with the amount from its first end to its second."""
    for position, (u, v) in enumerate(pairs if flow else ()):
        if amount := flow.get((u, v)) or -flow.get((v, u), 0):
            yield position, float(f"{float(amount):.3g}")
