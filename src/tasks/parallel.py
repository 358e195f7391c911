"""One way to run many tasks: here, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from itertools import islice
from typing import Any, Protocol, TypeVar

from ..core.budget import Budget
from ..core.errors import CnfkitError, InputWarning
from ..core.limits import current_limits, limits
from .workers import Workers

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
# Takes what all tasks share, its own item, and a budget that ends when the run is called off.
Task = Callable[[Any, Item, Budget], Outcome]

POLL_SECONDS = 0.1


class Pool(Protocol):
    width: int

    def submit(self, task: Task[Any, Any], item: Any) -> Any: ...

    def finished(self, pending: Iterable[Any]) -> Iterable[Any]:
        """The futures that are done, after a short wait."""


@contextmanager
def open_pool(workers: Workers, shared: Any) -> Iterator[Pool | None]:
    """On leaving, running tasks are called off. None stands for this process."""
    if workers.scheduler is not None:
        from .cluster import cluster_pool

        with cluster_pool(workers.scheduler, shared) as pool:
            yield pool
    elif workers.jobs > 1:
        local = _LocalPool(workers.jobs, shared)
        try:
            yield local
        except futures.BrokenExecutor:
            raise CnfkitError("a worker process died; it may have run out of memory") from None
        finally:
            local.close()
    else:
        yield None


def run_on(
    pool: Pool, task: Task[Item, Outcome], items: Iterable[Item], budget: Budget
) -> Iterator[Outcome]:
    """The outcomes as they come, until the budget ends. Only a few items wait at a time."""
    waiting = iter(items)
    pending: set[Any] = set()
    while not budget.exhausted():
        pending.update(
            pool.submit(task, item) for item in islice(waiting, 4 * pool.width - len(pending))
        )
        if not pending:
            return
        for future in pool.finished(pending):
            pending.remove(future)
            yield future.result()


def run_tasks(
    task: Task[Item, Outcome], shared: Any, items: Iterable[Item], workers: Workers, budget: Budget
) -> Generator[Outcome, None, None]:
    """A task that the budget cut short gives no outcome."""
    with open_pool(workers, shared) as pool:
        if pool:
            yield from run_on(pool, task, items, budget)
            return
        for item in items:
            outcome = task(shared, item, budget)
            if budget.exhausted():
                return
            yield outcome


def perform(
    task: Task[Item, Outcome],
    shared: Any,
    item: Item,
    sizes: dict[str, int],
    called_off: Callable[[], bool],
) -> Outcome:
    """A task as a worker runs it."""
    with limits(**sizes):
        return task(shared, item, Budget(ended=called_off))


class _LocalPool:
    def __init__(self, jobs: int, shared: Any) -> None:
        # Forking saves each worker the imports, and needs no guard in the user's script.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.width = jobs
        self._called_off = context.RawValue("b", False)
        self._executor = futures.ProcessPoolExecutor(
            jobs, context, _start_worker, (shared, self._called_off)
        )

    def submit(self, task: Task[Any, Any], item: Any) -> Any:
        return self._executor.submit(_perform_locally, task, item, current_limits())

    def finished(self, pending: Iterable[Any]) -> Iterable[Any]:
        return futures.wait(pending, POLL_SECONDS, futures.FIRST_COMPLETED).done

    def close(self) -> None:
        self._called_off.value = True
        self._executor.shutdown(cancel_futures=True)


_worker_state: dict[str, Any] = {}


def _start_worker(shared: Any, called_off: Any) -> None:
    # The parent takes Ctrl-C, and calls the tasks off so that they can clean up.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore", InputWarning)
    _worker_state.update(shared=shared, called_off=called_off, parent=os.getppid())


def _perform_locally(task: Task[Item, Outcome], item: Item, sizes: dict[str, int]) -> Outcome:
    def called_off() -> bool:
        return bool(_worker_state["called_off"].value) or os.getppid() != _worker_state["parent"]

    return perform(task, _worker_state["shared"], item, sizes, called_off)
