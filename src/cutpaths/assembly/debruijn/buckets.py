"""Rows of words, sorted into buckets by a hash, so that equal keys meet in a small piece.

A row has two to four words. The top byte of its last word is its bucket, and
the byte below that is its part of the bucket.
"""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Iterator
from functools import cached_property
from typing import IO

import numpy as np

from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import Longs, Words, batches
from cutpaths.base.jit import kernel, prefetch, wide

_BUCKET_COUNT = 256
_BUCKET_SHIFT, _PART_SHIFT = 56, 48
_GROUP_ROWS = 1 << 16  # enough to hide the interpreter's time
_SLAB_BYTES = 1 << 26  # large enough for huge pages, and for a bucket to lie in few slabs


class _Store:
    """Batches of rows, each sorted by bucket, one after another in `rows` or in a file."""

    def __init__(self, rows: Words | None) -> None:
        self.rows, self.size = rows, 0
        self._offsets: list[Longs] = []

    def reserve(self, count: int) -> tuple[slice, Longs]:
        """The place of one more batch, and an array for where in the store its buckets start."""
        self.size += count
        self._offsets.append(np.empty(_BUCKET_COUNT + 1, np.int64))
        return slice(self.size - count, self.size), self._offsets[-1]

    @cached_property
    def bounds(self) -> Longs:
        """Once all is added: in batch j, bucket b is from ``bounds[b, j]`` to the next."""
        return np.array(self._offsets, np.int64).reshape(-1, _BUCKET_COUNT + 1).T.copy()


class Buckets:
    """Holds rows of `columns` words; several threads may use it at once.

    Past `budget` bytes, rows go to a scratch file in the system's temporary folder.
    That file has no name, so it is gone however the process ends.
    """

    def __init__(self, columns: int, budget: int, workspace: Workspace) -> None:
        self._columns, self._room = columns, budget // (8 * columns)
        self._slabs: list[_Store] = []
        self._spilled = _Store(None)
        self._scratch: IO[bytes] | None = None
        self._lock, self._workspace = threading.Lock(), workspace

    def __enter__(self) -> Buckets:
        return self

    def __exit__(self, *_failure: object) -> None:
        self._slabs.clear()
        if self._scratch is not None:
            self._scratch.close()

    def add(self, rows: Words) -> None:
        """Take more rows."""
        with self._lock:
            store = self._store_for(len(rows))
            place, offsets = store.reserve(len(rows))
        if store.rows is None:
            ordered = self._workspace.rows("ordered", *rows.shape)
            _partition(rows, _BUCKET_SHIFT, offsets, ordered)
            self._write(ordered, place.start)
        else:
            _partition(rows, _BUCKET_SHIFT, offsets, store.rows[place])
        offsets += place.start

    def groups(self) -> list[slice]:
        """Once all rows are added: each bucket, or several together where they are small."""
        return [group for group in batches(self._sizes, _GROUP_ROWS) if self.size(group)]

    def size(self, group: slice) -> int:
        """The number of rows in a group."""
        return int(self._sizes[group].sum())

    def loads(self, group: slice, most: int) -> Iterator[Words]:
        """The rows of a group, `most` or one batch's at a time. Each overwrites the last."""
        starts, stops, firsts = self._bounds[group.start], self._bounds[group.stop], self._firsts
        for taken in batches(stops - starts, most):
            count = int((stops[taken] - starts[taken]).sum())
            rows, size = self._workspace.rows("load", count, self._columns), 0
            for index, store in enumerate([*self._slabs, self._spilled]):
                some = slice(max(taken.start, firsts[index]), min(taken.stop, firsts[index + 1]))
                if store.rows is None:
                    self._read(starts[some], stops[some], rows[size:])
                else:
                    size += _gather(store.rows, starts[some], stops[some], rows[size:])
            yield rows

    @cached_property
    def _bounds(self) -> Longs:
        return np.hstack([store.bounds for store in (*self._slabs, self._spilled)])

    @cached_property
    def _firsts(self) -> list[int]:
        counts = (store.bounds.shape[1] for store in (*self._slabs, self._spilled))
        return np.cumsum([0, *counts]).tolist()

    @cached_property
    def _sizes(self) -> Longs:
        return np.diff(self._bounds.sum(axis=1))

    def _store_for(self, count: int) -> _Store:
        if count > self._room:
            return self._spilled
        last = self._slabs[-1] if self._slabs else None
        if last is None or last.rows is None or last.size + count > len(last.rows):
            size = max(count, min(self._room, _SLAB_BYTES // (8 * self._columns)))
            self._slabs.append(_Store(np.empty((size, self._columns), np.uint64)))
        self._room -= count
        return self._slabs[-1]

    def _write(self, rows: Words, start: int) -> None:
        with self._lock:
            try:
                self._scratch = self._scratch or tempfile.TemporaryFile(prefix="cutpaths-")  # noqa: SIM115
                self._scratch.seek(8 * self._columns * start)
                self._scratch.write(rows.data)
                self._scratch.flush()
            except OSError as failure:
                failure.filename = f"scratch file in {tempfile.gettempdir()} (set by TMPDIR)"
                raise

    def _read(self, starts: Longs, stops: Longs, rows: Words) -> None:
        size = 0
        with self._lock:
            for start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
                if start < stop:
                    assert self._scratch is not None
                    self._scratch.seek(8 * self._columns * start)
                    self._scratch.readinto(rows[size : size + stop - start].data)  # type: ignore[attr-defined]
                    size += stop - start


def in_parts(rows: Words, size: int, workspace: Workspace) -> tuple[Words, Longs]:
    """Some rows of one group, sorted into parts of about `size`, and where those start."""
    ordered, offsets = workspace.rows("ordered", *rows.shape), np.empty(_BUCKET_COUNT + 1, np.int64)
    _partition(rows, _PART_SHIFT, offsets, ordered)
    step = max(1, _BUCKET_COUNT >> (len(rows) // size).bit_length())
    return ordered, offsets[::step].copy()


@kernel
def _partition(rows: Words, shift: int, offsets: Longs, ordered: Words) -> None:
    """Stable counting sort by one byte. While placing, offsets[b + 1] is b's next free slot."""
    last, total = np.uint64(rows.shape[1] - 1), 0
    for home in range(_BUCKET_COUNT + 1):
        offsets[home] = 0
    for row in range(len(rows)):
        offsets[np.uint8(rows[row, last] >> np.uint64(shift & 63)) + 1] += 1
    for home in range(_BUCKET_COUNT + 1):
        offsets[home], total = total, total + offsets[home]
    for row in range(len(rows)):
        first, final = rows[row, 0], rows[row, last]
        home = wide(np.uint8(final >> np.uint64(shift & 63))) + 1
        slot = np.uint64(offsets[home])
        offsets[home] += 1
        prefetch(ordered, slot + np.uint64(4))
        ordered[slot, 0], ordered[slot, last] = first, final
        if last > 1:
            ordered[slot, 1], ordered[slot, 2] = rows[row, 1], rows[row, 2]


@kernel
def _gather(rows: Words, starts: Longs, stops: Longs, target: Words) -> int:
    """Copy some stretches of rows to the front of `target`, and count them."""
    size = 0
    for stretch in range(len(starts)):
        words, copy = rows[starts[stretch] : stops[stretch]].flat, target[size:].flat
        for word in range((stops[stretch] - starts[stretch]) * rows.shape[1]):
            copy[word] = words[word]
        size += stops[stretch] - starts[stretch]
    return size
