"""Interleaved cores, as both methods report them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import Flags, Ints, Longs, ints, longs, offsets_of
from cutpaths.theory.digraph.model import Model


class Cores(NamedTuple):
    """Maximal cores, each from an arc into a join to an arc out of a split.

    Core i is ``chain[start[i]:stop[i]]``. Cores may overlap in the chain, which
    keeps it linear in size; `start` and `stop` both increase. Under arc covering
    every single arc is safe, and cores of one arc are left out.
    """

    chain: Ints
    start: Longs
    stop: Longs

    def covered(self, trim: int = 0) -> Flags:
        """Whether each position of the chain is in a core, other than its last `trim` arcs."""
        size = len(self.chain) + 1
        change = np.bincount(self.start, minlength=size)
        change -= np.bincount(self.stop - trim, minlength=size)
        return np.cumsum(change[:-1]) > 0


NO_CORES = Cores(ints([]), longs([]), longs([]))


def joined(first: Cores, second: Cores) -> Cores:
    """The cores of both."""
    shift = len(first.chain)
    return Cores(
        np.concatenate([first.chain, second.chain]),
        np.concatenate([first.start, second.start + shift]),
        np.concatenate([first.stop, second.stop + shift]),
    )


def undivided(cores: Cores, model: Model, subdivided: Model) -> Cores:
    """The cores of ``model.subdivided()`` as cores of `model` under arc covering.

    A core starts with the second half of an arc and ends with a first half. Each
    core's first half-arc and every first half stand for their whole arcs.
    """
    m = len(model.graph.heads)
    ids = subdivided.graph.arc_ids[cores.chain]
    own = np.flatnonzero(model.graph.arc_ids < model.arc_count)
    kept = ids < m
    follows_its_half = np.zeros(len(ids), np.bool_)
    inner = cores.covered(trim=1)
    follows_its_half[1:] = inner[:-1]
    second = ~kept
    ids[second] = own[ids[second] - m]
    kept |= ~follows_its_half
    positions = offsets_of(kept)
    return Cores(ids[kept], positions[cores.start + 1] - 1, positions[cores.stop])
