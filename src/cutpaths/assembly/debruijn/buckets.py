"""Rows of words, sorted into buckets by a hash, so that equal keys meet in a small piece.

A row has two to four words. The top byte of its last word is its bucket, and
the byte below that is its part of the bucket.
"""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Iterator
from functools import cached_property
from io import BufferedRandom

import numpy as np

from cutpaths.assembly.debruijn.kmers import Word
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import Longs, Words, batches
from cutpaths.base.jit import kernel, prefetch

_BUCKET_COUNT = 256
_BUCKET_SHIFT, _PART_SHIFT = 56, 48
_BYTE, _LINE_WORDS = Word(0xFF), Word(8)
_GROUP_ROWS = 1 << 16  # enough to hide the interpreter's time
_WORD_BYTES = 8
_SLAB_WORDS = 1 << 23  # large enough for huge pages, and for a bucket to lie in few slabs


class Buckets:
    """Holds rows of `columns` words; several threads may use it at once.

    Each batch is sorted by bucket and put in a slab of memory. Past `budget` bytes, it
    goes to a scratch file in the system's temporary folder instead. That file has no
    name, so it is gone however the process ends.
    """

    def __init__(self, columns: int, budget: int, workspace: Workspace) -> None:
        self._columns, self._room = columns, budget // _WORD_BYTES
        self._slabs: list[_Slab] = []
        self._scratch = _Scratch()
        self._lock, self._workspace = threading.Lock(), workspace

    def __enter__(self) -> Buckets:
        return self

    def __exit__(self, *_failure: object) -> None:
        self._slabs.clear()
        self._scratch.close()

    def add(self, rows: Words) -> None:
        """Take more rows."""
        with self._lock:
            store = self._store_for(rows.size)
            start, offsets = store.reserve(rows.size)
        if isinstance(store, _Slab):
            _partition(rows, _BUCKET_SHIFT, offsets, store.words[start : start + rows.size])
        else:
            ordered = self._workspace.array("ordered", rows.size, Word)
            _partition(rows, _BUCKET_SHIFT, offsets, ordered)
            store.write(ordered, start)
        offsets += start

    def groups(self) -> list[slice]:
        """Once all rows are added: each bucket, or several together where they are small."""
        return [group for group in batches(self._sizes, _GROUP_ROWS) if self.size(group)]

    def size(self, group: slice) -> int:
        """The number of rows in a group."""
        return int(self._sizes[group].sum())

    def loads(self, group: slice, most: int) -> Iterator[Words]:
        """The rows of a group, `most` or one batch's at a time. Each overwrites the last."""
        bounds, stores = self._bounds, self._stores
        starts, stops = bounds[group.start], bounds[group.stop]
        for taken in batches(stops - starts, most * self._columns):
            words = self._workspace.array("load", int((stops - starts)[taken].sum()), Word)
            size = first = 0
            for store in stores:
                some = slice(max(taken.start, first), min(taken.stop, first + len(store.offsets)))
                if some.start < some.stop:
                    size = store.gather(starts[some], stops[some], words, size)
                first += len(store.offsets)
            yield words.reshape(-1, self._columns)

    @property
    def _stores(self) -> list[_Slab | _Scratch]:
        return [*self._slabs, self._scratch]

    @cached_property
    def _bounds(self) -> Longs:
        """Entry [b, j] is where bucket b of batch j starts in its store."""
        offsets = [batch for store in self._stores for batch in store.offsets]
        return np.array(offsets, np.int64).reshape(-1, _BUCKET_COUNT + 1).T.copy()

    @cached_property
    def _sizes(self) -> Longs:
        return np.diff(self._bounds.sum(axis=1)) // self._columns

    def _store_for(self, size: int) -> _Slab | _Scratch:
        if size > self._room:
            return self._scratch
        if not self._slabs or self._slabs[-1].size + size > len(self._slabs[-1].words):
            self._slabs.append(_Slab(max(size, min(self._room, _SLAB_WORDS))))
        self._room -= size
        return self._slabs[-1]


class _Store:
    """Batches of words, one after another."""

    def __init__(self) -> None:
        self.size = 0
        self.offsets: list[Longs] = []  # for each batch, where each of its buckets starts

    def reserve(self, size: int) -> tuple[int, Longs]:
        """Where one more batch starts, and its `offsets` to fill."""
        self.size += size
        self.offsets.append(np.empty(_BUCKET_COUNT + 1, np.int64))
        return self.size - size, self.offsets[-1]


class _Slab(_Store):
    def __init__(self, capacity: int) -> None:
        super().__init__()
        self.words = np.empty(capacity, Word)

    def gather(self, starts: Longs, stops: Longs, target: Words, size: int) -> int:
        return _gather(self.words, starts, stops, target, size)


class _Scratch(_Store):
    def __init__(self) -> None:
        super().__init__()
        self._file: BufferedRandom | None = None
        self._lock = threading.Lock()

    def write(self, words: Words, start: int) -> None:
        with self._lock:
            try:
                self._file = self._file or tempfile.TemporaryFile(prefix="cutpaths-")  # noqa: SIM115
                self._file.seek(_WORD_BYTES * start)
                self._file.write(words.data)
                self._file.flush()
            except OSError as failure:
                failure.filename = f"scratch file in {tempfile.gettempdir()} (set by TMPDIR)"
                raise

    def gather(self, starts: Longs, stops: Longs, target: Words, size: int) -> int:
        assert self._file is not None
        view = target.data
        with self._lock:
            for start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
                if start < stop:
                    self._file.seek(_WORD_BYTES * start)
                    self._file.readinto(view[size : size + stop - start])
                    size += stop - start
        return size

    def close(self) -> None:
        if self._file is not None:
            self._file.close()


def in_parts(rows: Words, size: int, workspace: Workspace) -> tuple[Words, Longs]:
    """Some rows of one group, sorted into parts of about `size`, and where those start."""
    ordered, offsets = workspace.rows("ordered", *rows.shape), np.empty(_BUCKET_COUNT + 1, np.int64)
    _partition(rows, _PART_SHIFT, offsets, ordered.ravel())
    step = max(1, _BUCKET_COUNT >> (len(rows) // size).bit_length())
    return ordered, offsets[::step] // rows.shape[1]


def _partition(rows: Words, shift: int, offsets: Longs, ordered: Words) -> None:
    """Sort rows by the byte at `shift` in their last word; `offsets` are in words."""
    offsets[:] = 0
    _sort_words(rows.ravel(), Word(rows.shape[1]), Word(shift), offsets.view(Word), ordered)


@kernel
def _sort_words(words: Words, columns: Word, shift: Word, offsets: Words, ordered: Words) -> None:
    """Stable counting sort. While placing, offsets[b + 1] is the next free word of byte b.

    Counting in words keeps a product out of each address, which halves the time.
    """
    one, two, total = Word(1), Word(2), Word(0)
    last, count = columns - one, Word(len(words)) // columns
    for row in range(count):
        offsets[(words[row * columns + last] >> shift & _BYTE) + one] += columns
    for byte in range(len(offsets)):
        offsets[byte], total = total, total + offsets[byte]
    for row in range(count):
        source = row * columns
        first, final = words[source], words[source + last]
        home = (final >> shift & _BYTE) + one
        target = offsets[home]
        offsets[home] = target + columns
        prefetch(ordered, target + _LINE_WORDS)
        ordered[target], ordered[target + last] = first, final
        if columns > two:
            ordered[target + one] = words[source + one]
            ordered[target + two] = words[source + two]


@kernel
def _gather(words: Words, starts: Longs, stops: Longs, target: Words, size: int) -> int:
    """Copy some stretches of words to `target`, after the `size` there; give the new size."""
    for stretch in range(len(starts)):
        prefetch(words, starts[min(stretch + 1, len(starts) - 1)])
        for step in range(stops[stretch] - starts[stretch]):
            target[Word(size + step)] = words[Word(starts[stretch] + step)]
        size += stops[stretch] - starts[stretch]
    return size
