"""Calls on a Dask cluster. Dask itself makes a lost worker's calls again."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from time import monotonic
from typing import Any

from expander_invariants.framework.workers.pools import PoolLost, T, WorkerLost
from expander_spec.errors import InputError

CONNECTING_SECONDS = 10
WORKER_SECONDS = 60
RETURN_SECONDS = 20
"""For a worker to be restarted, once none is left. Dask itself would wait for good."""
POLLING_SECONDS = 3


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        self._client, self._address = client, address
        self._futures: set[Any] = set()
        self.workers: int = sum(client.nthreads().values())

    def submit(self, call: Callable[[], T]) -> Callable[[], T]:
        if self._client.status != "running":
            raise self._gone()
        # In a closure the arguments stay opaque. Dask would take them apart to look for tasks.
        future = self._client.submit(partial(call), pure=False)
        self._futures.add(future)
        return partial(self._result, future)

    def cancel(self) -> None:
        """Dask forgets a call once its future is released."""
        while self._futures:
            self._futures.pop().release()

    def _result(self, future: Any) -> Any:
        try:
            result = self._wait_for(future)
        except _distributed().KilledWorker:
            raise WorkerLost from None
        except (CancelledError, OSError, RuntimeError) as error:
            raise self._gone() from error
        except ImportError as error:
            raise InputError(f"a worker of {self._address} lacks a module: {error}") from None
        self._futures.discard(future)
        return result

    def _wait_for(self, future: Any) -> Any:
        had_workers_at = monotonic()
        while True:
            with suppress(TimeoutError):
                return future.result(POLLING_SECONDS)
            if self._client.nthreads():
                had_workers_at = monotonic()
            elif monotonic() > had_workers_at + RETURN_SECONDS:
                raise PoolLost(f"every worker has left the Dask scheduler at {self._address}")

    def _gone(self) -> PoolLost:
        return PoolLost(f"the Dask scheduler at {self._address} is gone, or gave up the work")


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    distributed = _distributed()
    with _quiet("distributed.client"):
        try:
            client = distributed.Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            yield Cluster(client, address)
        finally:
            with suppress(OSError):
                client.close()


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    """Dask logs a traceback for a lost scheduler, which is reported here in one line."""
    logger = logging.getLogger(name)
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def _distributed() -> Any:
    try:
        return import_module("distributed")
    except ImportError:
        raise InputError("a cluster needs Dask: pip install 'expander-pruning[dask]'") from None
