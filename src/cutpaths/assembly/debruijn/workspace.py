"""Work arrays that each thread uses again and again: fresh memory costs more than filling it."""

from __future__ import annotations

import threading
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from cutpaths.base.arrays import Bytes, Words

T = TypeVar("T", bound=np.generic)


class Workspace:
    """An array stays as it was left until the same thread asks for its name again."""

    def __init__(self) -> None:
        self._buffers: dict[tuple[int, str], Bytes] = {}

    def array(self, name: str, size: int, dtype: type[T]) -> NDArray[T]:
        """An array for a kernel to fill."""
        key, needed = (threading.get_ident(), name), size * np.dtype(dtype).itemsize
        if key not in self._buffers or len(self._buffers[key]) < needed:
            # Pages that are never touched cost nothing, and save growing by small steps.
            self._buffers[key] = np.empty(needed + needed // 2, np.uint8)
        return self._buffers[key][:needed].view(dtype)

    def rows(self, name: str, count: int, columns: int) -> Words:
        """Rows of words for a kernel to fill."""
        return self.array(name, count * columns, np.uint64).reshape(count, columns)

    def clear(self) -> None:
        """Give back the memory of every thread."""
        self._buffers.clear()
