"""Rows of words, partitioned by hash, so that equal keys meet in a piece that fits the cache."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Iterator
from typing import IO

import numpy as np

from cutpaths.base.arrays import NONE, Ints, Longs, Words, blank, nones
from cutpaths.base.jit import kernel, subkernel

_BUCKET_BITS = 9
BUCKET_COUNT = 1 << _BUCKET_BITS


class Buckets:
    """Holds rows whose first `width` words are their key; several threads may use it at once.

    Past `budget` bytes, rows go to a scratch file in the system's temporary folder.
    That file has no name, so it is gone however the process ends.
    """

    def __init__(self, width: int, budget: int) -> None:
        self._width, self._room = width, budget
        self._held: list[tuple[Words, Longs]] = []
        self._spilled: list[tuple[int, int, Longs]] = []  # where in the file, columns, offsets
        self._scratch: IO[bytes] | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Buckets:
        return self

    def __exit__(self, *_failure: object) -> None:
        self._held.clear()
        if self._scratch is not None:
            self._scratch.close()

    def add(self, rows: Words) -> None:
        """Take more rows."""
        ordered, offsets = np.empty_like(rows), np.zeros(BUCKET_COUNT + 1, np.int64)
        _partition(rows, self._width, offsets, ordered)
        with self._lock:
            self._room -= ordered.nbytes
            if self._room >= 0:
                self._held.append((ordered, offsets))
                return
            try:
                self._scratch = self._scratch or tempfile.TemporaryFile(prefix="cutpaths-")  # noqa: SIM115
                self._spilled.append((self._scratch.tell(), rows.shape[1], offsets))
                self._scratch.write(ordered.data)
                self._scratch.flush()
            except OSError as failure:
                failure.filename = f"scratch file in {tempfile.gettempdir()} (set by TMPDIR)"
                raise

    def pieces(self, bucket: int) -> Iterator[Words]:
        """The rows of one bucket, once all have been added."""
        for rows, offsets in self._held:
            if offsets[bucket] < offsets[bucket + 1]:
                yield rows[offsets[bucket] : offsets[bucket + 1]]
        for place, columns, offsets in self._spilled:
            assert self._scratch is not None
            with self._lock:
                self._scratch.seek(place + 8 * columns * int(offsets[bucket]))
                data = self._scratch.read(8 * columns * int(offsets[bucket + 1] - offsets[bucket]))
            yield np.frombuffer(data, np.uint64).reshape(-1, columns)


def first_equal(rows: Words, width: int) -> Ints:
    """For each row, the position of the first with the same key."""
    firsts = blank(len(rows))
    _find_first_equal(rows, width, nones(1 << (2 * len(rows)).bit_length()), firsts)
    return firsts


@subkernel
def _hash(rows: Words, row: int, width: int) -> np.uint64:
    """A hash of one key. Its top bits choose the bucket, and lower ones the slot."""
    digest = (rows[row, 0] + rows[row, width - 1] * np.uint64(0x9E3779B97F4A7C14)) * np.uint64(
        0xBF58476D1CE4E5B9
    )
    return (digest ^ digest >> np.uint64(32)) * np.uint64(0x94D049BB133111EB)


@kernel
def _partition(rows: Words, width: int, offsets: Longs, ordered: Words) -> None:
    """Counting sort by bucket. While placing, offsets[b] is the end of b's free slots."""
    shift = np.uint64(64 - _BUCKET_BITS)
    for row in range(len(rows)):
        offsets[_hash(rows, row, width) >> shift] += 1
    for bucket in range(BUCKET_COUNT):
        offsets[bucket + 1] += offsets[bucket]
    for row in range(len(rows)):
        home = _hash(rows, row, width) >> shift
        offsets[home] = slot = offsets[home] - 1
        # A row has one to three words; this copies them all without a loop.
        last = rows.shape[1] - 1
        ordered[slot, 0], ordered[slot, last] = rows[row, 0], rows[row, last]
        if last == 2:
            ordered[slot, 1] = rows[row, 1]


@kernel
def _find_first_equal(rows: Words, width: int, table: Ints, firsts: Ints) -> None:
    """Open addressing: `table`, whose size is a power of two, holds each distinct key's row."""
    mask, high = len(table) - 1, width - 1
    for row in range(len(rows)):
        slot = np.int64(_hash(rows, row, width) >> np.uint64(24)) & mask
        other = table[slot]
        while other != NONE and (
            rows[other, 0] != rows[row, 0] or rows[other, high] != rows[row, high]
        ):
            slot = (slot + 1) & mask
            other = table[slot]
        firsts[row] = table[slot] = row if other == NONE else other
