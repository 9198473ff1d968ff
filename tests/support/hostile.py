"""A fake proposer that gives up whatever it likes, as long as the core stays connected.

Real proposers seldom stack generations. This one nests them, routes them through each other, and
names vertices in a background stage that an earlier step will take away.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from random import Random
from unittest.mock import patch

import networkx as nx

from expander_pruning.pruning.engines import low_recourse, worst_case
from expander_spec import counter
from expander_spec.graph import Graph
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.pacing import stage_steps
from support.cases import Case

HUB, HUB_COPIES = (0, 1), 200_000
FIRST_STEP, STEPS = 40, 96


class Script:
    """The deletions, and the cut of each stage, all chosen in advance."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        size = random.randint(30, 70)
        copies = Counter({HUB: HUB_COPIES})
        for v in range(2, size):
            for _ in range(random.randint(1, 3)):
                copies[random.randrange(max(0, v - 6), v), v] += random.choice([1, 1, 1, 3])
        self.core, self.live = nx.Graph(list(copies)), Counter(copies)
        self.proposals, deletions = {}, []
        for step in range(1, STEPS + 1):
            deletions.append(self._deletion(step))
            self.proposals[step] = self._proposal(step, deletions[-1])
        table = EdgeTable.of(Graph.of(copies))
        # No connected graph does worse than one edge for all the volume outside the hub.
        self.case = Case(table, Fraction(1, table.volume - 2 * HUB_COPIES + STEPS), deletions)
        self.cuts = self._staged()

    def _deletion(self, step):
        fringe = sorted(pair for pair, n in self.live.items() if n and pair != HUB)
        hostile = step >= FIRST_STEP and fringe and self.random.random() < 0.6
        pair = self.random.choice(fringe) if hostile else HUB
        self.live[pair] -= 1
        return pair

    def _proposal(self, step, deleted):
        core, random, before = self.core, self.random, set(self.core)
        if not self.live[deleted] and core.has_edge(*deleted):
            core.remove_edge(*deleted)
        window = counter.window(step)
        if step >= 63 and random.random() < 0.7:
            outermost = sorted(set(core) - set(HUB))[-2 * window :]
            core.remove_nodes_from(random.sample(outermost, -(-len(outermost) // 3)))
        core.remove_nodes_from(set(core) - nx.node_connected_component(core, 0))
        return sorted(before - set(core))

    def _staged(self):
        cuts = defaultdict(list)
        for due, proposal in self.proposals.items():
            periods = [1 << rank for rank in range(counter.window(due).bit_length())]
            for vertex in proposal:
                cuts[due, self.random.choice(periods)].append(vertex)
            for period in periods:
                for step in range(stage_steps(period, due).start - 1, due):
                    taken = self.proposals.get(step, [])
                    cuts[due, period] += [v for v in taken if self.random.random() < 0.3]
        return cuts

    def pruner(self, engine, **options):
        def proposer(timeline, meter, constants):
            return Hostile(self.cuts, constants)

        with (
            patch.object(low_recourse, "Batching", proposer),
            patch.object(worst_case, "Batching", proposer),
        ):
            return self.case.pruner(engine, **options)


class Hostile:
    def __init__(self, cuts, constants):
        self.cuts, self.constants = cuts, constants

    def build(self, level, due):
        yield from ()
        return list(self.cuts[due, int(self.constants.period(level))])

    def region(self, level):
        return 0

    def propose(self, step, longest=None):
        window = min(counter.window(step), longest or step)
        return [v for rank in range(window.bit_length()) for v in self.cuts[step, 1 << rank]]

    def core(self):
        return None
