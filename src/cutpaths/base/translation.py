"""`bytes.translate` for arrays, which lets other threads run."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Bytes, frozen
from cutpaths.base.jit import kernel
from cutpaths.base.pointers import bare


def translate(data: Bytes, table: bytes, target: Bytes, backwards: bool = False) -> Bytes:
    """Fill `target` with the entry of `table` for each byte of `data`, and return it."""
    if len(table) != 256 or len(target) != len(data):
        raise ValueError("a table has an entry for each byte, and a target for each place")
    first, step = (len(data) - 1, -1) if backwards else (0, 1)
    _translate(frozen(data), np.frombuffer(table, np.uint8), target, first, step)
    return target


@kernel
def _translate(data: Bytes, table: Bytes, target: Bytes, source: int, step: int) -> None:
    """`source` is the place in `data` of the next byte of `target`."""
    size = len(target)
    data, table, target = bare((data, table, target))
    for place in range(size):
        target[place] = table[data[source]]
        source += step
