"""The clusters partition the vertices."""

import numpy as np

from expander_invariants.decomposition.model import Claim, DecompositionCheck
from expander_spec.numerics.vertex_classes import Grouping


class Partition(DecompositionCheck):
    name = "partition"
    explanation = "Every vertex is in exactly one cluster."

    def step(self, seen: Claim) -> None:
        tally, numbers, clusters = self.tally, self.model.numbers, seen.clusters
        tally.count(vacuous=not numbers and not clusters)
        group = [-1] * len(numbers)
        for number, cluster in enumerate(clusters):
            if not len(cluster):
                tally.fail("no cluster is empty", cluster=number)
            for label in cluster:
                if (vertex := numbers.get(label)) is None:
                    claim = "a cluster holds only vertices of the graph"
                    tally.fail(claim, cluster=number, label=label)
                if group[vertex] >= 0:
                    both = [group[vertex], number]
                    tally.fail("no vertex comes twice", vertex=vertex, clusters=both)
                group[vertex] = number
        if missing := [vertex for vertex, number in enumerate(group) if number < 0]:
            tally.fail("every vertex is in a cluster", vertices=missing)
        self.model.grouping = Grouping(self.model.table, np.array(group, np.int64), len(clusters))
        self.model.run.grouping = self.model.grouping
