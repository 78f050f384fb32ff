"""Dominator trees (Lengauer and Tarjan, with path halving), and what is summed over them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import AHEAD, kernel, subkernel, wide
from cutpaths.base.pointers import bare, fetch
from cutpaths.theory.digraph.loops import Loops
from cutpaths.theory.digraph.preorder import Digraph, Entries

# The fields of a node's shortcut: an ancestor, and of the nodes from it up to but without
# that one, the least semidominator and a node that has it.
_UP, _SEMI, _BEST, _FIELDS = range(4)


class Dominators(NamedTuple):
    """The dominator tree of each component of a graph in preorder."""

    parent: Ints  # null for a root
    bridged: Flags  # whether one arc from the search's parent is on every walk to the node


def dominators_of(graph: Digraph | Entries) -> Dominators:
    """The dominators of a union of strong components, in O(m log n) time."""
    n = len(graph.parent)
    found = Dominators(blank(n), flags(n))
    _dominate(
        (graph.first_in, graph.in_tails, graph.parent), found, blank(_FIELDS * n), nones(n), n
    )
    return found


def subtree_intervals(dominator: Ints) -> tuple[Ints, Ints]:
    """Numbers such that x dominates v exactly if ``enter[x] <= enter[v] < leave[x]``."""
    enter, leave = blank(len(dominator)), np.ones(len(dominator), np.int32)
    _number_subtrees(dominator, enter, leave, len(dominator))
    return enter, leave


def lowest_levels(loops: Loops, dominator: Ints, cover_arcs: bool) -> Ints:
    """For each node v, the least level of anything to be covered that v dominates, or else v."""
    n = len(dominator)
    if cover_arcs:
        low = loops.least.copy()
    else:
        low = np.where(loops.cyclic, np.arange(n, dtype=np.int32), loops.around)
    _lower_upward(dominator, low, n)
    return low


@kernel
def _lower_upward(dominator: Ints, values: Ints, n: int) -> None:
    """Lower each node's value to the least among those that it dominates, which come later."""
    dominator, values = bare((dominator, values))
    for node in range(n - 1, -1, -1):
        above = dominator[node]
        if above != NONE:
            values[above] = values[node] if values[node] < values[above] else values[above]


@subkernel
def _least_semidominator(shortcuts: Ints, node: int, turn: int) -> int:
    """Of `node` and its ancestors after `turn`, where the least semidominator is recorded."""
    least = _FIELDS * node
    while node > turn:
        at = _FIELDS * node
        if shortcuts[at + _UP] > turn:
            above = _FIELDS * shortcuts[at + _UP]
            shortcuts[at + _UP] = shortcuts[above + _UP]
            if shortcuts[above + _SEMI] < shortcuts[at + _SEMI]:
                shortcuts[at + _SEMI] = shortcuts[above + _SEMI]
                shortcuts[at + _BEST] = shortcuts[above + _BEST]
        if shortcuts[at + _SEMI] < shortcuts[least + _SEMI]:
            least = at
        node = wide(shortcuts[at + _UP])
    return least


@kernel
def _dominate(
    entries: tuple[Ints, ...], found: Dominators, shortcuts: Ints, bucket: Ints, n: int
) -> None:
    """At a node's turn, in reverse preorder, all later nodes have their semidominators.

    bucket[v] starts a list, linked through `dominator`, of the nodes other than v's children
    whose semidominator is v. Until the last pass, ~w there stands for the dominator of w.
    A node is bridged if no arc but one from its parent offers a semidominator before it.
    """
    first_in, in_tails, parent = bare(entries)
    dominator, bridged = bare(found)
    shortcuts, bucket = bare((shortcuts, bucket))
    for turn in range(n - 1, -1, -1):
        node = wide(bucket[turn])
        while node != NONE:
            at, following = _least_semidominator(shortcuts, node, turn), dominator[node]
            dominator[node] = ~shortcuts[at + _BEST] if shortcuts[at + _SEMI] < turn else turn
            node = wide(following)
        lowest, ways = turn, 0
        for slot in range(first_in[turn], first_in[turn + 1]):
            if slot >= 2 * AHEAD:
                fetch(shortcuts, _FIELDS * in_tails[slot - 2 * AHEAD])
            tail = wide(in_tails[slot])
            if tail > turn:
                tail = wide(shortcuts[_least_semidominator(shortcuts, tail, turn) + _SEMI])
            lowest = tail if tail < lowest else lowest
            ways += tail < turn
        at, above = _FIELDS * turn, parent[turn]
        shortcuts[at + _UP], shortcuts[at + _SEMI], shortcuts[at + _BEST] = above, lowest, turn
        dominator[turn], bridged[turn] = above, ways == 1
        if lowest < above:
            dominator[turn], bucket[lowest] = bucket[lowest], turn
    for node in range(n):
        if dominator[node] < NONE:
            dominator[node] = dominator[~dominator[node]]


@kernel
def _number_subtrees(dominator: Ints, enter: Ints, leave: Ints, n: int) -> None:
    """leave[v] is first the size of v's subtree, then the next free number inside it."""
    dominator, enter, leave = bare((dominator, enter, leave))
    for node in range(n - 1, -1, -1):
        if dominator[node] != NONE:
            leave[dominator[node]] += leave[node]
    for node in range(n):
        above = dominator[node]
        if above == NONE:
            enter[node] = node
        else:
            enter[node] = leave[above]
            leave[above] += leave[node]
        leave[node] = enter[node] + 1
