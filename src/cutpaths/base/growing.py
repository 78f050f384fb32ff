"""An array to which rows are added, without the second copy that joining its parts would take."""

from __future__ import annotations

from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T", bound=np.generic)


class Growing(Generic[T]):
    """It begins as the first `used` of some `rows`, which own their data and have no view.

    The system enlarges a large block by moving its pages, and copies nothing.
    """

    def __init__(self, rows: NDArray[T], used: int = 0) -> None:
        self._rows, self._used = rows, used

    def add(self, more: NDArray[T]) -> None:
        """Put more rows at the end."""
        start, self._used = self._used, self._used + len(more)
        if self._used > len(self._rows):
            self._resize(self._used + self._used // 16)  # where blocks are copied, not too often
        self._rows[start : self._used] = more

    def finished(self) -> NDArray[T]:
        """All rows. No more can be added."""
        self._resize(self._used)
        rows = self._rows
        del self._rows
        return rows

    def _resize(self, count: int) -> None:
        self._rows.resize((count, *self._rows.shape[1:]), refcheck=False)
