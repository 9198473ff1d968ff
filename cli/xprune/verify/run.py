"""Opening what an earlier command stored: a trace of any structure, a certificate, or a sweep."""

from collections.abc import Callable
from itertools import chain
from typing import Any

from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.framework.traces.codec import Traced
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.sweeps.journal import is_journal, read_journal
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_pruning.reading.text.byte_source import name_of, opened
from expander_spec.errors import InputError
from expander_spec.verified.building import built_checker
from expander_spec.verified.certificate import FORMAT
from xprune.shared.certificates import CERTIFICATE
from xprune.shared.terminal import notice, print_json
from xprune.shared.traces import lines_of
from xprune.verify.dynamic import verify_dynamic
from xprune.verify.lean import verify_certificate
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import Found
from xprune.verify.pruner import verify_pruner
from xprune.verify.sparsifier import verify_sparsifier
from xprune.verify.sweep import StoredSweep

STRUCTURES: dict[type[Traced], Callable[[TraceReader[Any], VerifyOptions], Found]] = {
    Subject: verify_pruner,
    SparsifierSubject: verify_sparsifier,
    DynamicSubject: verify_dynamic,
}
"""What a trace can be about, and how such a trace is checked again."""


def run(options: VerifyOptions) -> int:
    CERTIFICATE.check(options.certificate, [options.trace])
    if options.lean:
        built_checker(notice)  # A missing Lean is reported before a long trace is read.
    found = open_stored(options)
    if options.json:
        print_json(found.json())
    else:
        found.show()
    return found.status(options.strictness)


def open_stored(options: VerifyOptions) -> Found:
    with opened(options.trace) as chunks:
        lines = lines_of(chunks)
        header = next(lines)
        if header.startswith(FORMAT.encode()):
            return verify_certificate(b"".join([header, *lines]), options)
        reader = None if is_journal(header) else TraceReader(chain([header], lines), *STRUCTURES)
        is_pruners = reader is not None and type(reader.subject) is Subject
        if (options.lean or options.certificate) and not is_pruners:
            raise InputError("it is not the trace of a pruner, so it has no certificate for Lean")
        if reader:
            return STRUCTURES[type(reader.subject)](reader, options)
        if options.invariant:
            raise InputError("the results of a sweep hold no steps; give --invariant to the sweep")
        stored = read_journal(header, lines)
    stored.coverage.required = options.strictness.required(CHECKS)
    return StoredSweep(name_of(options.trace), stored)
