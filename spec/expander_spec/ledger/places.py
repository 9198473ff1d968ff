"""The files that rows point to, from the root of the repository."""

SPEC = "spec/expander_spec"
BOUNDS = f"{SPEC}/bounds.py"
COUNTER = f"{SPEC}/counter.py"
DEFINITIONS = f"{SPEC}/definitions.py"
LIMITS = f"{SPEC}/limits.py"
PRINTED = f"{SPEC}/printed"

LIBRARY = "impl/expander_pruning"
DELAYING = f"{LIBRARY}/delaying"
ENGINES = f"{LIBRARY}/engines"
PROPOSING = f"{LIBRARY}/proposing"

CHECKERS = "invariants/expander_invariants/checkers"
