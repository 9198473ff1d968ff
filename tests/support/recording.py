"""An engine's promise and observations, with no checks."""

from expander_invariants.pruning.guard import Guarded


def recorded(case, engine):
    """`engine` is a name or an engine that has not been used."""
    built = case.pruner(engine) if isinstance(engine, str) else engine
    guarded = Guarded(lambda: built, case.table.size, None)
    return guarded.promise, [guarded.delete(pair) for pair in case.deletions]
