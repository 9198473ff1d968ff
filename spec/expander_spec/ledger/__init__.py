"""One row for each numbered statement and algorithm of the paper, with its evidence.

The findings are by models that read and ran the paper. Its authors have not confirmed them.
"""

from expander_spec.ledger.lookup import STATEMENTS, find

__all__ = ["STATEMENTS", "find"]
