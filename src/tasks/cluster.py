"""Tasks on Dask distributed, which reruns those of a lost worker. All data goes with the tasks."""

import logging
import os
import time
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from ..core.errors import CnfkitError, InputError, import_extra
from ..core.limits import current_limits
from ..core.text import printable, shortened
from .parallel import POLL_SECONDS, Task, perform

_CONNECT_SECONDS = 4
_WORKER_SECONDS = 10


@contextmanager
def cluster_pool(address: str, shared: Any) -> Iterator["_ClusterPool"]:
    distributed = import_extra("distributed", "cluster")
    # Dask would log a traceback for each failure that we report in a line.
    for logger in ("distributed", "distributed.client"):
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, AssertionError):
        raise InputError(f"no Dask scheduler answers at {printable(address)}") from None
    try:
        yield _ClusterPool(client, shared)
    except (CancelledError, ConnectionError, distributed.comm.CommClosedError):
        raise CnfkitError(f"lost the Dask scheduler at {printable(address)}") from None
    except (distributed.KilledWorker, ImportError) as error:
        cause = printable(shortened(str(error), 200))
        raise CnfkitError(f"a Dask worker failed (has it this cnfkit?): {cause}") from None
    finally:
        # Leaving releases our futures, which is how running tasks learn that they are called off.
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


class _ClusterPool:
    def __init__(self, client: Any, shared: Any) -> None:
        self._client = client
        self._alone_since = time.monotonic()
        self.width = 0
        while not self.width:
            self._count_workers()
            time.sleep(0 if self.width else POLL_SECONDS)
        # A task's result, not scattered data: the scheduler can make it again after a loss.
        self._shared = client.submit(_Parcel.open, _Parcel(shared), key=_new_key())

    def submit(self, task: Task[Any, Any], item: Any) -> Any:
        parcel = _Parcel((task, item, current_limits()))
        # Without the last argument, Dask starts tasks that came close together in any order.
        return self._client.submit(
            _perform_remotely, self._shared, parcel, key=_new_key(), fifo_timeout="0ms"
        )

    def finished(self, pending: Iterable[Any]) -> Iterable[Any]:
        waiting = list(pending)
        for _ in range(50):
            if done := [future for future in waiting if future.done()]:
                return done
            time.sleep(POLL_SECONDS / 50)
        self._count_workers()
        return []

    def _count_workers(self) -> None:
        if self._client.status != "running":
            raise ConnectionError
        if threads := sum(self._client.nthreads().values()):
            self.width, self._alone_since = max(self.width, threads), time.monotonic()
        elif time.monotonic() - self._alone_since > _WORKER_SECONDS:
            raise CnfkitError("the Dask scheduler has no workers; start one with 'dask worker'")


class _Parcel:
    """Keeps Dask from searching the content for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def open(self) -> "_Parcel":
        return self


def _new_key() -> str:
    return f"cnfkit-{os.urandom(8).hex()}"


def _perform_remotely(shared: _Parcel, parcel: _Parcel) -> Any:
    import distributed

    worker = distributed.get_worker()
    key = worker.get_current_task()

    def called_off() -> bool:
        state = worker.state.tasks.get(key)
        return state is None or state.state == "cancelled"

    task, item, sizes = parcel.content
    outcome = perform(task, shared.content, item, sizes, called_off)
    if called_off():
        # Should the task be wanted again after all, it must not pass for finished.
        raise distributed.Reschedule
    return outcome
