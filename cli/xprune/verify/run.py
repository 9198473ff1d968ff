"""Opening what an earlier command stored: a trace, or the results of a sweep."""

from itertools import chain, count

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import verify
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.sweeps.journal import Stored, is_journal, read_journal
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning.reading.text.byte_source import name_of, opened
from xprune.audit.outcome import Outcome
from xprune.audit.run import attach_phi_proof
from xprune.shared.engines import EngineChoice, fingerprint
from xprune.shared.options import Strictness
from xprune.shared.terminal import progress
from xprune.shared.traces import lines_of, loaded_from
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import StoredSweep, VerifiedTrace, show_stored


def run(options: VerifyOptions) -> int:
    found = open_stored(options.trace, options.strictness)
    show_stored(found, options.json)
    return found.status(options.strictness)


def open_stored(path: str, strictness: Strictness) -> VerifiedTrace | StoredSweep:
    required = strictness.required(CHECKS)
    with opened(path) as chunks:
        lines = lines_of(chunks)
        header = next(lines)
        if not is_journal(header):
            return _recheck(TraceReader(chain([header], lines), Subject), strictness)
        stored = read_journal(header, lines)
    stored.coverage.required = required
    return StoredSweep(name_of(path), stored, _is_same_code(stored))


def _is_same_code(stored: Stored) -> bool | None:
    engine = EngineChoice(stored.settings.get("engine", ""))
    return None if engine.is_users else stored.settings.get("source code") == fingerprint(engine)


def _recheck(reader: TraceReader[Subject], strictness: Strictness) -> VerifiedTrace:
    subject, steps = reader.subject, count(1)
    with progress("steps", None) as show:
        loaded = loaded_from(subject)
        result = verify(reader, lambda: show(next(steps)))
    runs = [(each.engine, each.run) for each in result.runs]
    attach_phi_proof(loaded, runs, strictness)
    return VerifiedTrace(Outcome(loaded, subject.constants, subject.origin, runs), result)
