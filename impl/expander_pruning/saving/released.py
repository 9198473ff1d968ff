"""The plain forms of the objects that 5f8a30a and be44e9c pickled.

Those pickles hold every attribute of every internal object. The attribute and class names here are
the ones of those releases, so they must not follow a renaming.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

import numpy as np

from expander_pruning.saving.values import Form
from expander_spec.constants import Constants, ceil_log2
from expander_spec.printed import PrintedEngine

ENGINES = {
    "WorstCase": "worst-case",
    "Delayed": "low-recourse",
    "Resting": "resting",
    "Offline": "offline",
    "Immediate": "batched",
}
ATTRIBUTES = {
    "_machine": "_graph _phi _adjacency _timeline _meter _foreseen _pruned _renaming",
    "_partition": "_graph _grouping",
    "_roster": "_store _random _aliases _edges _classes _updates _state",
}
"""For a pruner, a decomposition and a sparsifier: an attribute that tells it, and the others."""


class StandIn:
    """Stands for a class that a pickle names. It keeps what it is given, and does nothing."""

    arguments: tuple[Any, ...]
    state: Any

    def __new__(cls, *arguments: Any) -> Any:
        self = super().__new__(cls)
        self.arguments, self.state = arguments, None
        return self

    def __setstate__(self, state: Any) -> None:
        self.state = state

    def __getitem__(self, attribute: str) -> Any:
        return self.state[attribute]

    def __setitem__(self, key: Any, value: Any) -> None:
        """No migration needs the items of a counter or a queue."""

    def extend(self, items: Any) -> None:
        """As `__setitem__`."""

    append = extend


def migrated(state: dict[str, Any]) -> Form | None:
    """If these are a released object's attributes, take them out and return its plain form."""
    for mark, migrate in ("_machine", _pruner), ("_partition", _parts), ("_roster", _sparsifier):
        if isinstance(state.get(mark), StandIn):
            return migrate({key: state.pop(key, None) for key in (mark, *ATTRIBUTES[mark].split())})
    return None


def _graph(graph: StandIn) -> Form:
    return {
        **graph["table"].state,
        "labels": graph["labels"],
        "aliases": list(graph["aliases"].items()),
        "source": {key: each for key, each in graph["source"].state.items() if key != "dialect"},
    }


def _pruner(old: dict[str, Any]) -> Form:
    machine, timeline, phi = old["_machine"], old["_timeline"], old["_phi"].state
    head, twin = old["_adjacency"]["head"], old["_adjacency"]["twin"]
    engine, constants = ENGINES[type(machine).__name__], dict(machine["constants"].state)
    proposer = machine["proposer"]
    if type(proposer).__name__ == "Baseline":
        # Only the source was kept of its constants. The levels are any that a pruner accepts.
        engine = "amortised" if engine == "batched" else engine
        levels = ceil_log2(old["_adjacency"]["edge_count"] + 2)
        constants.update(levels=levels, batch_levels=levels)
    limits = machine.state.get("limits")  # 5f8a30a had none there, and only the paper's windows.
    options = {"engine": engine, "patient": bool(limits and limits["patience"])}
    if type(proposer).__name__ == "Foreign":
        options["proposer"] = _proposer(proposer["_engine"])

    def ends(edges: Any) -> Form:
        return {"tails": [head[twin[e]] for e in edges], "heads": [head[e] for e in edges]}

    return {
        "graph": _graph(old["_graph"]),
        "phi": {"proof": "exact" if phi["basis"] == "exact" else None, **phi},
        "constants": constants,
        "options": options,
        "guarantee": machine["guarantee"],
        "foreseen": None if old["_foreseen"] is None else ends(old["_foreseen"]),
        "proposals": None,
        "deleted": ends(timeline["deleted"]),
        "pruned": timeline["publication_order"],
        "resumed": [],
    }


def _proposer(engine: Any) -> Any:
    """What to pass as `proposer=`, to get an engine like this one."""
    if isinstance(engine, StandIn):
        return {"PrintedEngine": PrintedEngine}[type(engine).__name__]
    kind: Callable[..., Any] = type(engine)
    if kind.__module__.startswith("expander_pruning."):
        form = engine._plain_form()
        constants = partial(fixed_constants, Constants(**form["constants"]))
        return partial(kind, constants=constants, floor=engine.guarantee, **form["options"])
    return kind


def fixed_constants(constants: Constants, phi: Fraction, vertices: int, edges: int) -> Constants:
    return constants


def _parts(old: dict[str, Any]) -> Form:
    partition = old["_partition"]
    proofs, names = partition["proofs"], partition["names"]
    return {
        "graph": _graph(old["_graph"]),
        "phi": proofs["phi"],
        "cluster": partition["cluster"],
        "numerators": proofs["numerators"][names],
        "denominators": proofs["denominators"][names],
        "proofs": [("exact", "certificate", "randomised")[k] for k in proofs["kinds"][names]],
    }


def _sparsifier(old: dict[str, Any]) -> Form:
    """The seed was not kept, so the next bits of its generator become the seed."""
    shared, store, random = old["_roster"], old["_store"], Random()
    random.setstate(old["_random"].state)
    lengths, ends = np.array(store["length"]), np.array(store["vertex"], np.int64).reshape(-1, 2)
    live = lengths > 0
    return {
        "labels": store["labels"],
        "aliases": list(old["_aliases"].items()),
        "options": {"samples": shared["samples"], "engine": shared["engine"]},
        "seed": random.getrandbits(128),
        "constants": shared["constants"].state,
        "vertices": len(store["labels"]),
        "graph": {"tails": ends[live, 0], "heads": ends[live, 1], "weights": lengths[live]},
        "updates": {"tails": [], "heads": [], "weights": []},
        "kept": None,
    }
