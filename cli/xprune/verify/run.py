"""Opening what an earlier command stored: a trace of any structure, or the results of a sweep."""

from collections.abc import Callable
from itertools import chain
from typing import Any

from expander_invariants.framework.traces.codec import Traced
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.sweeps.journal import is_journal, read_journal
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_pruning.reading.text.byte_source import name_of, opened
from xprune.shared.terminal import print_json
from xprune.shared.traces import lines_of
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import Found
from xprune.verify.pruner import verify_pruner
from xprune.verify.sparsifier import verify_sparsifier
from xprune.verify.sweep import StoredSweep

STRUCTURES: dict[type[Traced], Callable[[TraceReader[Any], VerifyOptions], Found]] = {
    Subject: verify_pruner,
    SparsifierSubject: verify_sparsifier,
}
"""What a trace can be about, and how such a trace is checked again."""


def run(options: VerifyOptions) -> int:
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
        if not is_journal(header):
            reader = TraceReader(chain([header], lines), *STRUCTURES)
            return STRUCTURES[type(reader.subject)](reader, options)
        stored = read_journal(header, lines)
    stored.coverage.required = options.strictness.required(CHECKS)
    return StoredSweep(name_of(options.trace), stored)
