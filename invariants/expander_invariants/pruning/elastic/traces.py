"""The elastic engine's evidence as JSON values, and back: only what changed since the last step."""

from collections.abc import Callable
from operator import index
from typing import Any

from expander_invariants.framework.traces.codec import Record
from expander_invariants.framework.traces.fields import Fields
from expander_invariants.framework.traces.records import Form, Forms
from expander_invariants.pruning.model.one_flow import changes_since
from expander_invariants.pruning.traces.net_outflows import Row, net_outflows
from expander_spec.elastic import ElasticConstants
from expander_spec.state import Burst, FlowChange, OneFlow

VERTICES = Form(
    lambda vertices: sorted(map(index, vertices)),
    lambda value, key: frozenset(Fields({key: value}).integers(key)),
)
FORMS = Forms({frozenset[int]: VERTICES})
EVENTS: Any = tuple[str, ...]


class OneFlowCodec:
    """Follows one run, either to write it or to read it."""

    def __init__(self) -> None:
        self._constants: ElasticConstants | None = None
        self._last: FlowChange | None = None

    def write(self, evidence: OneFlow) -> Record:
        record: Record = {}
        if evidence.constants != self._constants:
            record["constants"] = FORMS[ElasticConstants].write(evidence.constants)
        changes, continues = changes_since(self._last, evidence.last)
        if not continues:
            record["afresh"] = True
        if changes:
            record["changes"] = list(map(_change, changes))
        if evidence.burst:
            record["burst"] = FORMS[Burst].write(evidence.burst)
        if evidence.events:
            record["events"] = FORMS[EVENTS].write(evidence.events)
        self._constants, self._last = evidence.constants, evidence.last
        return record

    def read(self, fields: Fields, compare: Callable[[list[Row], Fields], None]) -> OneFlow:
        """`compare` is given each list of flows, with the record that has their totals."""
        if self._constants is None or "constants" in fields:
            self._constants = FORMS.read(ElasticConstants, fields, "constants")
        if fields.flag("afresh"):
            self._last = None
        for change in fields.parts("changes") if "changes" in fields else ():
            rows: list[Row] = list(change.rows("flow", 3))
            compare(rows, change)
            pending = frozenset(change.integers("pending") if "pending" in change else ())
            self._last = FlowChange(self._last, pending, {(u, v): flow for u, v, flow in rows})
        burst = FORMS.read(Burst, fields, "burst") if "burst" in fields else None
        events = FORMS.read(EVENTS, fields, "events") if "events" in fields else ()
        assert self._constants is not None
        return OneFlow(self._constants, self._last, burst, events)


def _change(change: FlowChange) -> Record:
    flows = [[index(u), index(v), index(flow)] for (u, v), flow in change.flow.items()]
    record: Record = {"flow": flows, "net": net_outflows(flows)}
    return record | ({"pending": VERTICES.write(change.pending)} if change.pending else {})
