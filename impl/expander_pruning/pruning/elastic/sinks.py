"""The fast flow's sinks and excess, as each routing sees them. They are worked out when read."""

from expander_pruning.pruning.elastic.flows import CORE, MARKED, PUBLISHED, Flows


class Sinks:
    """A `Store` of free sinks. A write changes what the vertex sends by as much."""

    def __init__(self, flows: Flows) -> None:
        self.flows = flows

    def __getitem__(self, vertex: int) -> int:
        """Its slack, but for what a marked vertex needs in order to become pending."""
        flows = self.flows
        slack = flows.slack(vertex)
        if slack > 0 and flows.stages[flows.ball_of[vertex]] == MARKED:
            reserve = flows.sent[vertex] - flows.keep * flows.graph.degree[vertex]
            if 0 <= reserve < slack:
                return reserve
        return slack

    def __setitem__(self, vertex: int, value: int) -> None:
        self.flows.add_sent(vertex, value - self[vertex])


class AllSinks(Sinks):
    """All of the slack, for a routing that must succeed. It notes which vertices have none."""

    def __init__(self, flows: Flows, full: set[int]) -> None:
        self.flows, self._full = flows, full

    def __getitem__(self, vertex: int) -> int:
        slack = self.flows.slack(vertex)
        if slack <= 0 and self.flows.ball_of[vertex] != PUBLISHED:
            self._full.add(vertex)
        return slack


class PreparingSinks(Sinks):
    """A member of one ball has excess until it sends `share` per degree. No other vertex has any.

    While a reserve is being routed, beyond what a pending vertex must send, no member is a sink.
    """

    def __init__(self, flows: Flows, ball: int, share: int) -> None:
        self.flows, self._ball, self._share = flows, ball, share

    def __getitem__(self, vertex: int) -> int:
        flows = self.flows
        ball = flows.ball_of[vertex]
        if ball == self._ball:
            surplus = flows.sent[vertex] - self._share * flows.graph.degree[vertex]
            if surplus <= 0:
                return surplus
            if self._share > flows.keep:
                return 0
        sink = flows.slack(vertex) if ball == CORE else Sinks.__getitem__(self, vertex)
        return sink if sink > 0 else 0
