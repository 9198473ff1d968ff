"""The current graph, as the pruners and the snapshots read it."""

from expander_pruning.machinery.meter import Meter


class CurrentGraph:
    """Vertices are numbers from 0. It also counts the work of all that reads it."""

    def __init__(self, meter: Meter) -> None:
        self.near: list[dict[int, int]] = []
        """For each vertex, the number of its edges to each neighbour."""
        self.degree: list[int] = []
        self.meter = meter
        self.burst_work = 0
        """This update's work on what could not wait, as in `DynamicState`."""
