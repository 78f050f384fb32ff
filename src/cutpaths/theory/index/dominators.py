"""Dominator trees (Lengauer and Tarjan, with path halving), and what is summed over them."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch, subkernel, wide
from cutpaths.theory.digraph.model import Side
from cutpaths.theory.digraph.preorder import Digraph


def immediate_dominators(graph: Digraph) -> Ints:
    """Each node's parent in the dominator tree of its component, in O(m log n) time."""
    n = len(graph.parent)
    dominator = nones(n)
    _dominate(graph, dominator, nones(n), graph.parent.copy(), blank(n), nones(n), blank(n))
    return dominator


def subtree_intervals(dominator: Ints) -> tuple[Ints, Ints]:
    """Numbers such that x dominates v exactly if ``enter[x] <= enter[v] < leave[x]``."""
    enter, leave = blank(len(dominator)), np.ones(len(dominator), np.int32)
    _number_subtrees(dominator, enter, leave)
    return enter, leave


def lowest_levels(side: Side, dominator: Ints, cover_arcs: bool, arc_count: int) -> Ints:
    """For each node v, the outermost level of anything to be covered that v dominates.

    The level of an arc or node is the innermost loop with a cycle through it.
    Arcs with ids from `arc_count` on need no covering.
    """
    low = np.arange(len(dominator), dtype=np.int32)
    if not cover_arcs:
        _hang_roots(side.graph, dominator, flags(len(low)), low)
    _gather_levels(side.graph, side.loops.level, dominator, cover_arcs, arc_count, low)
    return low


@subkernel
def _least_semidominator(semi: Ints, up: Ints, best: Ints, node: int, turn: int) -> int:
    """Of `node` and its ancestors after `turn`, the one whose semidominator is least.

    best[v] is that node for the tree path from v up to, but without, up[v].
    """
    least = best[node]
    while node > turn:
        above = up[node]
        if above > turn:
            if semi[best[above]] < semi[best[node]]:
                best[node] = best[above]
            above = up[node] = up[above]
        if semi[best[node]] < semi[least]:
            least = best[node]
        node = above
    return least


@kernel
def _dominate(
    graph: Digraph, dominator: Ints, semi: Ints, up: Ints, best: Ints, bucket: Ints, link: Ints
) -> None:
    """At a node's turn, in reverse preorder, all later nodes have their semidominators.

    bucket[v] lists the nodes whose semidominator is v, other than v's children.
    """
    for turn in range(len(semi) - 1, -1, -1):
        node = bucket[turn]
        while node != NONE:
            least = _least_semidominator(semi, up, best, wide(node), turn)
            dominator[node] = least if semi[least] < turn else turn
            node = link[node]
        lowest = graph.parent[turn]
        if lowest == NONE:
            continue
        for slot in range(graph.first_in[turn], graph.first_in[turn + 1]):
            far, near = (
                graph.in_tails[max(slot - 2 * AHEAD, 0)],
                graph.in_tails[max(slot - AHEAD, 0)],
            )
            prefetch(up, far)
            prefetch(best, far)
            prefetch(up, up[near])
            prefetch(best, up[near])
            prefetch(semi, best[near])
            tail = graph.in_tails[slot]
            if tail > turn:
                tail = semi[_least_semidominator(semi, up, best, wide(tail), turn)]
            if tail < lowest:
                lowest = tail
        semi[turn], best[turn] = lowest, turn
        if lowest == graph.parent[turn]:
            dominator[turn] = lowest
        else:
            link[turn], bucket[lowest] = bucket[lowest], turn
    for turn in range(len(semi)):
        if dominator[turn] != semi[turn]:
            dominator[turn] = dominator[dominator[turn]]


@kernel
def _number_subtrees(dominator: Ints, enter: Ints, leave: Ints) -> None:
    """leave[v] is first the size of v's subtree, then the next free number inside it."""
    for node in range(len(dominator) - 1, -1, -1):
        if dominator[node] != NONE:
            leave[dominator[node]] += leave[node]
    for node in range(len(dominator)):
        above = dominator[node]
        if above == NONE:
            enter[node] = node
        else:
            enter[node] = leave[above]
            leave[above] += leave[node]
        leave[node] = enter[node] + 1


@kernel
def _hang_roots(graph: Digraph, dominator: Ints, below: Flags, low: Ints) -> None:
    """Count each root as a node under the common dominator of its predecessors.

    A node marked `below` is known to lie under `common`, so none is climbed twice.
    """
    for root in range(len(low)):
        if dominator[root] != NONE or graph.first_in[root] == graph.first_in[root + 1]:
            continue
        common = graph.in_tails[graph.first_in[root]]
        for slot in range(graph.first_in[root], graph.first_in[root + 1]):
            node = graph.in_tails[slot]
            while node != common and not below[node]:
                if node > common:
                    below[node], node = True, dominator[node]
                else:
                    below[common], common = True, dominator[common]
        low[common] = root


@kernel
def _gather_levels(
    graph: Digraph, level: Ints, dominator: Ints, cover_arcs: bool, arc_count: int, low: Ints
) -> None:
    """At a node's turn, in reverse preorder, low[node] holds all that it strictly dominates."""
    for node in range(len(low) - 1, -1, -1):
        lowest, innermost = low[node], NONE
        for arc in range(graph.first_out[node], graph.first_out[node + 1]):
            if level[arc] > innermost:
                innermost = level[arc]
            if cover_arcs and level[arc] < lowest and graph.arc_ids[arc] < arc_count:
                lowest = level[arc]
        if innermost < lowest:
            lowest = innermost
        low[node] = lowest
        if dominator[node] != NONE and lowest < low[dominator[node]]:
            low[dominator[node]] = lowest
