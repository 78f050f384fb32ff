"""Reads, kept so that they can be threaded after the graph is built. A pipe is read only once."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from cutpaths.assembly.reads.codes import Coded
from cutpaths.base.arrays import Bytes, Ints, ints, offsets_of


class Packed(NamedTuple):
    """One batch, at two bases a byte. In a batch of pairs, the second half are the mates."""

    library: int
    paired: bool
    lengths: Ints
    data: Bytes

    @classmethod
    def of(cls, reads: Coded, library: int, paired: bool) -> Packed:
        """The first half of the bases in the low bits, and the second half in the high ones."""
        half = (len(reads.codes) + 1) // 2
        data = reads.codes[:half].copy()
        data[: len(reads.codes) - half] |= reads.codes[half:] * np.uint8(16)
        return cls(library, paired, ints(np.diff(reads.offsets)), data)

    def unpacked(self) -> Coded:
        """The batch's reads."""
        half = len(self.data)
        codes = np.empty(2 * half, np.uint8)
        np.bitwise_and(self.data, 15, out=codes[:half])
        np.right_shift(self.data, 4, out=codes[half:])
        return Coded(codes, offsets_of(self.lengths))


class ReadStore:
    """Past `budget` bytes, batches wait in a nameless scratch file."""

    def __init__(self, budget: int) -> None:
        self._room = budget
        self._batches: list[tuple[Packed, int]] = []  # and its size in the file, if it is there
        self._scratch: IO[bytes] | None = None

    def close(self) -> None:
        """Let go of all batches."""
        self._batches.clear()
        if self._scratch is not None:
            self._scratch.close()

    def add(self, batch: Packed) -> None:
        """Keep one batch."""
        data = batch.data
        self._room -= len(data)
        if self._room >= 0:
            self._batches.append((batch, 0))
            return
        try:
            self._scratch = self._scratch or tempfile.TemporaryFile(prefix="cutpaths-")  # noqa: SIM115
            self._scratch.write(data.data)
            self._scratch.flush()
        except OSError as failure:
            failure.filename = f"scratch file in {tempfile.gettempdir()} (set by TMPDIR)"
            raise
        self._batches.append((batch._replace(data=data[:0].copy()), len(data)))

    def __iter__(self) -> Iterator[Packed]:
        if self._scratch is not None:
            self._scratch.seek(0)
        for batch, size in self._batches:
            if size and self._scratch is not None:
                yield batch._replace(data=np.frombuffer(self._scratch.read(size), np.uint8))
            else:
                yield batch
