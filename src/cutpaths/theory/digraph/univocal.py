"""Stretches of a graph that offer no choice: univocal runs and unitigs."""

from __future__ import annotations

from typing import NamedTuple

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch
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
    count = _find_unitigs(graph, hub, firsts, lasts, hearts)
    return firsts[:count], lasts[:count], hearts[:count]


@kernel
def _follow_runs(first: Ints, neighbours: Ints, hub: int, end: Ints, length: Ints) -> None:
    """Walk to a node whose run is known, then fill in the way there: twice over each node."""
    for node in range(len(end)):
        known, steps = node, 0
        while end[known] == NONE:
            if first[known + 1] - first[known] == 1 and neighbours[first[known]] != hub:
                known = neighbours[first[known]]
                steps += 1
            else:
                end[known], length[known] = known, 0
        while steps:
            end[node], length[node] = end[known], length[known] + steps
            node = neighbours[first[node]]
            steps -= 1


@kernel
def _find_unitigs(graph: Digraph, hub: int, firsts: Ints, lasts: Ints, hearts: Flags) -> int:
    """A unitig's arcs each leave a node of out-degree 1 and enter one of in-degree 1.

    It is a heart unless a predecessor has out-degree 1 or a successor in-degree 1.
    """
    first_out, first_in, count = graph.first_out, graph.first_in, 0
    final = len(graph.heads) - 1
    for first in range(hub + 1, len(graph.parent)):
        absorbed = False
        for slot in range(first_in[first], first_in[first + 1]):
            prefetch(first_out, graph.in_tails[min(slot + AHEAD, final)])
            tail = graph.in_tails[slot]
            absorbed |= first_out[tail + 1] - first_out[tail] == 1
        if absorbed and first_in[first + 1] - first_in[first] == 1:
            continue
        last = first
        while first_out[last + 1] - first_out[last] == 1:
            head = graph.heads[first_out[last]]
            if first_in[head + 1] - first_in[head] != 1:
                break
            last = head
        for arc in range(first_out[last], first_out[last + 1]):
            prefetch(first_in, graph.heads[min(arc + AHEAD, final)])
            head = graph.heads[arc]
            absorbed |= first_in[head + 1] - first_in[head] == 1
        firsts[count], lasts[count], hearts[count] = first, last, not absorbed
        count += 1
    return count
