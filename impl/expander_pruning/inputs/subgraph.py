"""A set of vertices that may stand wherever a graph is taken."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any

from expander_pruning.inputs.labelled_graph import LabelledGraph


class Subgraph(frozenset[Any], ABC):
    """A set of labels with its edges. A plain set of a grid's labels would be read as pairs."""

    __slots__ = ()

    @property
    @abstractmethod
    def graph(self) -> LabelledGraph:
        """The edges among these vertices, with volumes in the whole graph's degrees."""

    @property
    @abstractmethod
    def phi(self) -> Fraction:
        """An expansion that `graph` has been proved to have."""
