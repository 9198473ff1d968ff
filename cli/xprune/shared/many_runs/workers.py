"""The workers that a command's runs are spread over, and their progress."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import monotonic

from expander_invariants.framework.workers.dask_pool import connected
from expander_invariants.framework.workers.pools import InProcess, Pool, Processes
from xprune.shared.many_runs.options import WorkerOptions
from xprune.shared.terminal import notice, progress

NOTICE_SECONDS = 15


def pool_for(options: WorkerOptions, in_process: bool) -> AbstractContextManager[Pool]:
    """`in_process` says that other processes are not worth starting, unless the user asks."""
    if options.scheduler is not None:
        return connected(options.scheduler)
    if options.jobs == 1 or (options.jobs is None and in_process):
        return nullcontext(InProcess())
    return nullcontext(Processes(options.jobs or _cores()))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def progress_with_notices(title: str, total: int | None) -> Iterator[Callable[[int], None]]:
    """Long work often runs in a batch job, so with no terminal this writes a line now and then."""
    told = monotonic()

    def advance(done: int) -> None:
        nonlocal told
        show(done)
        if not sys.stderr.isatty() and monotonic() > told + NOTICE_SECONDS:
            told = monotonic()
            notice(f"{done:,}{f' of {total:,}' if total else ''} {title} done")

    with progress(title, total) as show:
        yield advance
