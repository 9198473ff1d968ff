"""Algorithms 1 to 4 as the paper prints them, with only their typos fixed.

They are here to be read beside the pseudocode and to be caught where it goes wrong, not to be
fast. Each module lists the typos that it fixes and the choices that the paper leaves open.
"""

from expander_spec.printed.engine import PrintedEngine

__all__ = ["PrintedEngine"]
