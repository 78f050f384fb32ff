"""Columns that grow at their end, for what is read a piece at a time."""

from __future__ import annotations

from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from cutpaths.base.text import Text

T = TypeVar("T", bound=np.generic)


class Pile(Generic[T]):
    """An array that doubles its room. Unlike a list of pieces, it gives all memory back at once."""

    def __init__(self, kind: type[T]) -> None:
        self.room: NDArray[T] = np.empty(0, kind)
        self.size = 0

    @property
    def array(self) -> NDArray[T]:
        """What has been added."""
        return self.room[: self.size]

    def reserve(self, more: int) -> None:
        """Make room for at least `more` entries after those added."""
        if self.size + more > len(self.room):
            room = np.empty(2 * self.size + more, self.room.dtype)
            room[: self.size] = self.array
            self.room = room

    def add(self, values: NDArray[np.generic]) -> None:
        """Append `values`."""
        self.reserve(len(values))
        self.room[self.size : self.size + len(values)] = values
        self.size += len(values)


class TextPile:
    """A `Text` that grows, with a copy of each string."""

    def __init__(self) -> None:
        self.data, self.offsets = Pile(np.uint8), Pile(np.int64)
        self.offsets.add(np.zeros(1, np.int64))

    def __len__(self) -> int:
        return self.offsets.size - 1

    @property
    def text(self) -> Text:
        """What has been added."""
        return Text.packed(self.data.array, self.offsets.array)

    def add(self, strings: Text) -> None:
        """Append `strings`."""
        strings = compact(strings)
        self.offsets.add(strings.stops + self.data.size)
        self.data.add(strings.data)


def compact(strings: Text) -> Text:
    """The strings with data that holds them in order and nothing else; copied only if need be."""
    starts, stops = strings.starts, strings.stops
    fills = len(starts) and starts[0] == 0 and stops[-1] == len(strings.data)
    return strings if fills and np.array_equal(starts[1:], stops[:-1]) else strings.grouped()
