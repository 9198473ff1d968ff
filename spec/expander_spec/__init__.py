"""The mathematics of expander pruning, as plain records and functions.

The modules `state`, `oracle`, `printed` and `reference` are public too. They are not imported here,
so that the command line starts without NumPy.
"""

from expander_spec.constants import Constants, exact, lean, paper, tight
from expander_spec.errors import InputError
from expander_spec.graph import Graph
from expander_spec.protocol import Engine

__all__ = ["Constants", "Engine", "Graph", "InputError", "exact", "lean", "paper", "tight"]
