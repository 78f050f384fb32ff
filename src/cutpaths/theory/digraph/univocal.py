"""Stretches of a graph that offer no choice: univocal runs and unitigs."""

from __future__ import annotations

from typing import NamedTuple

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import kernel, wide
from cutpaths.base.pointers import bare
from cutpaths.theory.digraph.preorder import Digraph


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

    A heart is a unitig whose univocal extension lies inside no other unitig's.
    """
    n = len(graph.parent)
    firsts, lasts, hearts = blank(n), blank(n), flags(n)
    adjacency = (graph.first_out, graph.heads, graph.first_in, graph.in_tails)
    count = _find_unitigs(adjacency, hub, flags(n + 1), flags(n + 1), firsts, lasts, hearts)
    return firsts[:count], lasts[:count], hearts[:count]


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


@kernel
def _find_unitigs(
    adjacency: tuple[Ints, ...],
    hub: int,
    fed: Flags,
    drained: Flags,
    firsts: Ints,
    lasts: Ints,
    hearts: Flags,
) -> int:
    """A unitig's arcs each leave a node of out-degree 1 and enter one of in-degree 1.

    It is a heart unless its first node is `fed` by a node of out-degree 1, or its
    last `drained` by one of in-degree 1. Entry n of those takes the other nodes' marks.
    """
    n, count = len(firsts), 0
    first_out, heads, first_in, in_tails = bare(adjacency)
    fed, drained, firsts, lasts, hearts = bare((fed, drained, firsts, lasts, hearts))
    for node in range(n):
        fed[heads[first_out[node]] if first_out[node + 1] - first_out[node] == 1 else n] = True
        drained[in_tails[first_in[node]] if first_in[node + 1] - first_in[node] == 1 else n] = True
    for first in range(hub + 1, n):
        if fed[first] & (first_in[first + 1] - first_in[first] == 1):
            continue
        last = first
        while drained[last] & (first_out[last + 1] - first_out[last] == 1):
            last = wide(heads[first_out[last]])
        firsts[count], lasts[count], hearts[count] = first, last, not fed[first] | drained[last]
        count += 1
    return count
