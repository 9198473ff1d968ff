"""The files that rows point to, from the root of the repository."""

SPEC = "spec/expander_spec"
BOUNDS = f"{SPEC}/bounds.py"
COUNTER = f"{SPEC}/counter.py"
DEFINITIONS = f"{SPEC}/definitions.py"
LIMITS = f"{SPEC}/limits.py"
PRINTED = f"{SPEC}/printed"
LEAN = f"{SPEC}/verified/lean/Verified"
REFERENCE = f"{SPEC}/reference"

LIBRARY = "impl/expander_pruning"
DELAY = f"{LIBRARY}/pruning/delay"
ENGINES = f"{LIBRARY}/pruning/engines"
PROPOSER = f"{LIBRARY}/pruning/proposer"

CHECKERS = "invariants/expander_invariants/pruning/checks"
SPARSIFIER_CHECKERS = "invariants/expander_invariants/sparsifier/checks"
