"""Run a function over a stream on several threads, in order and in bounded memory."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from cutpaths.base.cgroups import cpu_limit
from cutpaths.base.errors import InputError

A = TypeVar("A")
B = TypeVar("B")
_MOST_THREADS = 8
_chosen: list[int] = []  # by each `default_threads` that is in force


def thread_count(asked: int | None) -> int:
    """The number of threads that a user asked for, here or for the whole command.

    By default it is every core that the process may keep busy, up to 8.
    """
    if asked is not None and not 0 < asked <= 1024:
        raise InputError(f"the number of threads must be from 1 to 1024, not {asked}")
    if asked or _chosen:
        return asked or _chosen[-1]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(_MOST_THREADS, cores or 1, cpu_limit() or _MOST_THREADS)


@contextmanager
def default_threads(asked: int | None) -> Iterator[None]:
    """Within this context, steps that are given no number of threads use this one."""
    _chosen.append(thread_count(asked))
    try:
        yield
    finally:
        _chosen.pop()


class _Inline(Executor):
    """Does each job at once. Another thread would have a heap of its own to fill."""

    def submit(self, function: Callable[..., B], /, *given: Any, **named: Any) -> Future[B]:
        future: Future[B] = Future()
        future.set_result(function(*given, **named))
        return future

    def map(self, fn: Callable[..., B], *iterables: Iterable[Any], **_: Any) -> Iterator[B]:
        return map(fn, *iterables)


def pool_of(threads: int) -> Executor:
    """So many workers. A single one is the calling thread."""
    return _Inline() if threads == 1 else ThreadPoolExecutor(threads)


def mapped(function: Callable[[A], B], items: Iterable[A], threads: int) -> Iterator[B]:
    """`map`, with up to `threads` items in work at once."""
    if threads == 1:  # a worker would run beside the thread that makes the items
        yield from map(function, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[B]] = deque()
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
