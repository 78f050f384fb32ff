"""Run a function over a stream on several threads, in order and in bounded memory."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from cutpaths.base.errors import InputError

A = TypeVar("A")
B = TypeVar("B")
_MOST_THREADS = 8


def thread_count(asked: int | None) -> int:
    """The number of threads that a user asked for, or by default every core, up to 8."""
    if asked is not None and not 0 < asked <= 1024:
        raise InputError(f"the number of threads must be from 1 to 1024, not {asked}")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return asked or min(_MOST_THREADS, cores or 1)


def mapped(function: Callable[[A], B], items: Iterable[A], threads: int) -> Iterator[B]:
    """`map`, with up to `threads` items in work at once."""
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[B]] = deque()
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
