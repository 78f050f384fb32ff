"""Stretches of a graph that offer no choice: univocal runs and unitigs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, ints, nones
from cutpaths.base.jit import kernel, wide
from cutpaths.base.pointers import bare
from cutpaths.theory.digraph.preorder import Digraph
from cutpaths.theory.digraph.sorting import gather


class Runs(NamedTuple):
    """For each node, where its univocal run in one direction ends, and after how many arcs."""

    end: Ints
    length: Ints


def univocal_runs(first: Ints, neighbours: Ints, hub: int, cycle_roots: Ints) -> Runs:
    """Follow each node's only neighbour, stopping short of the hub and at a cycle's root."""
    runs = Runs(nones(len(first) - 1), blank(len(first) - 1))
    runs.end[cycle_roots] = cycle_roots
    runs.length[cycle_roots] = 0
    _follow_runs(first, neighbours, hub, runs.end, runs.length)
    return runs


def unitig_ends(graph: Digraph, hub: int) -> tuple[Ints, Ints, Flags]:
    """The first and last node of each unitig outside cycles, and whether it is a heart.

    A heart is a unitig whose univocal extension lies inside no other unitig's: no
    predecessor has one arc out, and no successor one arc in.
    """
    n = len(graph.parent)
    one_out, one_in = np.diff(graph.first_out) == 1, np.diff(graph.first_in) == 1
    fed = flags(n, gather(graph.heads, graph.first_out.take(np.flatnonzero(one_out))))
    drained = flags(n, gather(graph.in_tails, graph.first_in.take(np.flatnonzero(one_in))))
    continued, continues = fed & one_in, drained & one_out
    # The search numbers a unitig's nodes consecutively, unless it starts among them.
    inner_roots = np.flatnonzero(continued & (graph.parent == NONE))
    before_roots = graph.in_tails[graph.first_in[inner_roots]]
    continued[inner_roots] = continues[before_roots] = False
    firsts, lasts = ints(np.flatnonzero(~continued)), ints(np.flatnonzero(~continues))
    ends = np.searchsorted(firsts, ints(inner_roots))
    lasts[np.searchsorted(lasts, before_roots)] = lasts[ends]
    kept = ~flags(len(firsts), ends)
    kept[: hub + 1] = False
    firsts, lasts = firsts[kept], lasts[kept]
    return firsts, lasts, ~(fed.take(firsts) | drained.take(lasts))


@kernel
def _follow_runs(first: Ints, neighbours: Ints, hub: int, end: Ints, length: Ints) -> None:
    """Walk to a node whose run is known, then fill in the way there: twice over each node."""
    n = len(end)
    first, neighbours, end, length = bare((first, neighbours, end, length))
    for node in range(n):
        known, steps = node, 0
        while end[known] == NONE:
            if first[known + 1] - first[known] == 1 and neighbours[first[known]] != hub:
                known = wide(neighbours[first[known]])
                steps += 1
            else:
                end[known], length[known] = known, 0
        while steps:
            end[node], length[node] = end[known], length[known] + steps
            node = wide(neighbours[first[node]])
            steps -= 1
