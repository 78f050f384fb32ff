"""Adjacency arrays, renumbered in depth-first preorder.

Every later pass then reads nearby memory, and can compare nodes by number.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Ints, blank, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch


class Digraph(NamedTuple):
    """A graph whose nodes are numbered in preorder and whose arcs are sorted by tail."""

    first_out: Ints  # the arcs out of v are first_out[v] to first_out[v + 1]
    tails: Ints
    heads: Ints
    first_in: Ints  # the same, as positions in in_arcs and in_tails
    in_arcs: Ints
    in_tails: Ints
    tree_arc: Ints  # the arc by which the search found each node; null for a root
    parent: Ints
    node_ids: Ints  # each node's number in the graph that was given
    arc_ids: Ints
    numbers: Ints  # the inverse of node_ids


# The columns of a record: an arc, its other end, and the records of that end's own arcs.
_ARC, _END, _FIRST, _STOP = range(4)


def in_preorder(tails: Ints, heads: Ints, node_count: int, roots: Ints) -> Digraph:
    """Search from each of `roots`, then from each node not yet found, lowest first."""
    n, m = node_count, len(tails)
    first, records = np.zeros(n + 1, np.int32), np.empty((m, 4), np.int32)
    _sort_by_key(tails, heads, first, records)
    _note_ranges(first, records)
    graph = Digraph(
        first_out=blank(n + 1),
        tails=blank(m),
        heads=blank(m),
        first_in=first,
        in_arcs=blank(m),
        in_tails=blank(m),
        tree_arc=blank(n),
        parent=blank(n),
        node_ids=blank(n),
        arc_ids=blank(m),
        numbers=nones(n),
    )
    _search(first, records, roots, graph)
    # The given adjacency has served; its arrays now take the arcs sorted by head.
    first[:] = 0
    pairs = records.reshape(-1, 2)[:m]
    _sort_by_key(graph.heads, graph.tails, first, pairs)
    graph.in_arcs[:], graph.in_tails[:] = pairs[:, _ARC], pairs[:, _END]
    return graph


@kernel
def _sort_by_key(keys: Ints, ends: Ints, first: Ints, records: Ints) -> None:
    """Stable counting sort of arcs. While placing, first[key] is the end of its free slots."""
    last = len(keys) - 1
    for arc in range(len(keys)):
        prefetch(first, keys[min(arc + 2 * AHEAD, last)])
        first[keys[arc]] += 1
    for key in range(1, len(first)):
        first[key] += first[key - 1]
    for arc in range(last, -1, -1):
        prefetch(first, keys[max(arc - 2 * AHEAD, 0)])
        prefetch(records, first[keys[max(arc - AHEAD, 0)]] - 1)
        first[keys[arc]] = slot = first[keys[arc]] - 1
        records[slot, _ARC], records[slot, _END] = arc, ends[arc]


@kernel
def _note_ranges(first: Ints, records: Ints) -> None:
    """With these in each record, a step of the search waits for memory once, not twice."""
    for slot in range(len(records)):
        prefetch(first, records[min(slot + 2 * AHEAD, len(records) - 1), _END])
        end = records[slot, _END]
        records[slot, _FIRST], records[slot, _STOP] = first[end], first[end + 1]


@kernel
def _search(first: Ints, records: Ints, roots: Ints, graph: Digraph) -> None:
    """Depth-first search that copies a node's arcs when it finds the node.

    Until the search has looked at a copied arc, it keeps its old head, and in_arcs
    and in_tails hold that head's range of records. The tree arcs are the stack:
    when v is finished, the search resumes after tree_arc[v].
    """
    first_out, heads, numbers = graph.first_out, graph.heads, graph.numbers
    lows, highs = graph.in_arcs, graph.in_tails
    count = stop = first_out[0] = 0
    for turn in range(len(roots) + len(numbers)):
        found = roots[turn] if turn < len(roots) else turn - len(roots)
        if numbers[found] != NONE:
            continue
        arc = node = NONE
        low, high = first[found], first[found + 1]
        while found != NONE:
            graph.tree_arc[count], graph.parent[count], graph.node_ids[count] = arc, node, found
            numbers[found] = node = count
            count += 1
            arc = stop
            for slot in range(low, high):
                prefetch(records, records[slot, _FIRST])
                prefetch(numbers, records[slot, _END])
                graph.tails[stop], graph.arc_ids[stop] = node, records[slot, _ARC]
                heads[stop] = records[slot, _END]
                lows[stop], highs[stop] = records[slot, _FIRST], records[slot, _STOP]
                stop += 1
            first_out[count] = stop
            found = NONE
            while found == NONE and node != NONE:
                if arc == first_out[node + 1]:
                    arc = graph.tree_arc[node] + 1
                    node = graph.parent[node]
                    continue
                # The arcs that the search will soon come to are just before or just after.
                near = min(arc + AHEAD, first_out[node + 1] - 1)
                near = near if near > arc else max(arc - AHEAD, 0)
                prefetch(numbers, heads[near])
                prefetch(records, lows[near])
                if numbers[heads[arc]] == NONE:
                    found, heads[arc], low, high = heads[arc], count, lows[arc], highs[arc]
                else:
                    heads[arc] = numbers[heads[arc]]
                    arc += 1
