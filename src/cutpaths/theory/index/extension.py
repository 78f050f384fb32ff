"""Grow each core arc by arc, deciding each split in constant time.

Throughout, f is a core's first arc, from x into the join y, and g is its last
arc, out of the split u. docs/theory.md argues for each rule.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, Longs, blank, flags
from cutpaths.base.jit import AHEAD, both, kernel, prefetch, subkernel, wide
from cutpaths.base.progress import stage
from cutpaths.theory.digraph.cores import Cores
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.index.dominators import immediate_dominators, lowest_levels, subtree_intervals

_DECIDING_ARCS = 6


class Tables(NamedTuple):
    """The index of a model. Arrays named back_* are indexed by `mirror`."""

    first_out: Ints
    first_in: Ints
    tails: Ints
    heads: Ints
    arc_ids: Ints
    probes: Ints  # each node's arcs, those that decide it first
    next_split: Ints
    level: Ints
    bridge: Ints
    low: Ints
    mirror: Ints  # each node's number in the backward side
    back_bridge: Ints  # as an arc id
    back_enter: Ints
    back_leave: Ints
    back_low: Ints
    blind: Flags  # output: the joins of cores whose multi-safety the root hides
    hub: int
    cover_arcs: bool
    multi: bool


def backward_bridges(model: Model) -> Ints:
    """For each node of the backward side, the id of the only arc out of its loop, or null."""
    graph, loops = model.backward
    return np.append(graph.arc_ids, np.int32(NONE)).take(loops.bridge)


def grow_cores(model: Model, cover_arcs: bool, multi: bool) -> tuple[Cores, Flags]:
    """The maximal safe or multi-safe cores, and the nodes where multi-safety went undecided.

    It goes undecided only in a component whose root is an inner node of a safe core.
    """
    stage("building the index")
    tables = _build_tables(model, cover_arcs, multi)
    stage("growing cores")
    m = len(tables.heads)
    _order_probes(tables)
    seeds, ranks = blank(m), blank(m)
    middle = m // 2
    low_count, high_count = both(
        lambda: _find_seeds(tables, 0, middle, seeds, ranks),
        lambda: _find_seeds(tables, middle, m, seeds, ranks),
        m,
    )
    found = np.r_[0:low_count, middle:high_count]
    seeds = seeds[found[np.argsort(ranks[found], kind="stable")]]
    # An arc lies in at most two chains, and a core takes at least one seed.
    room = Cores(blank(2 * m), np.empty(len(seeds), np.int64), np.empty(len(seeds), np.int64))
    size, count = _grow_chains(tables, seeds, flags(m), room.chain, room.start, room.stop)
    return Cores(room.chain[:size].copy(), room.start[:count], room.stop[:count]), tables.blind


def _build_tables(model: Model, cover_arcs: bool, multi: bool) -> Tables:
    graph, loops = model.forward

    def forward() -> tuple[Ints, Ints, Ints, Ints]:
        low = blank(0)
        if multi:
            dominator = immediate_dominators(graph)
            low = lowest_levels(model.forward, dominator, cover_arcs, model.arc_count)
        mirror = model.backward.graph.numbers.take(graph.node_ids)
        return low, mirror, backward_bridges(model), model.right.end

    def backward() -> tuple[Ints, Ints, Ints]:
        dominator, low = immediate_dominators(model.backward.graph), blank(0)
        if multi:
            low = lowest_levels(model.backward, dominator, cover_arcs, model.arc_count)
        return (*subtree_intervals(dominator), low)

    ahead, back = both(forward, backward, len(graph.heads))
    low, mirror, back_bridge, next_split = ahead
    return Tables(
        graph.first_out,
        graph.first_in,
        graph.tails,
        graph.heads,
        graph.arc_ids,
        np.arange(len(graph.heads), dtype=np.int32),
        next_split,
        loops.level,
        loops.bridge,
        low,
        mirror,
        back_bridge,
        *back,
        flags(len(mirror)),
        model.hub,
        cover_arcs,
        multi,
    )


@kernel
def _order_probes(t: Tables) -> None:
    """Move to the front of a large split's arcs the two most extreme in each of three orders.

    `_returns` compares a level with a bound or a number with an interval, so if
    two arcs of a node return, two of these six do, and if one does, it is here.
    """
    for node in range(len(t.mirror)):
        first, stop = t.first_out[node], t.first_out[node + 1]
        for rank in range(_DECIDING_ARCS if stop - first > _DECIDING_ARCS else 0):
            chosen, highest = NONE, 0
            for slot in range(first + rank, stop):
                arc = t.probes[slot]
                number = t.back_enter[t.mirror[t.heads[arc]]]
                key = t.level[arc] if rank < 2 else number if rank < 4 else -number
                if chosen == NONE or key > highest:
                    chosen, highest = slot, key
            t.probes[first + rank], t.probes[chosen] = t.probes[chosen], t.probes[first + rank]


@subkernel
def _is_forward_bridge(t: Tables, arc: int) -> bool:
    """Whether every walk from the root to the arc's head takes it."""
    return t.bridge[t.heads[arc]] == arc


@subkernel
def _is_backward_bridge(t: Tables, arc: int) -> bool:
    """Whether every walk from the arc's tail to the root takes it."""
    return t.back_bridge[t.mirror[t.tails[arc]]] == t.arc_ids[arc]


@subkernel
def _returns(t: Tables, arc: int, f: int) -> bool:
    """Whether a walk that starts with `arc` reaches y without f, given that its tail does."""
    if _is_forward_bridge(t, f):
        return t.level[arc] >= t.heads[f]
    if _is_backward_bridge(t, f):
        x = t.mirror[t.tails[f]]
        return not t.back_enter[x] <= t.back_enter[t.mirror[t.heads[arc]]] < t.back_leave[x]
    return arc != f


@subkernel
def _has_certificate(t: Tables, f: int, g: int) -> bool:
    """Whether something to be covered has the safe core f..g on all its cycles."""
    y, u = t.heads[f], t.tails[g]
    forward, backward = _is_forward_bridge(t, f), _is_backward_bridge(t, g)
    if not forward and not backward:
        t.blind[y] = True
    if forward and _is_forward_bridge(t, g) and t.low[t.heads[g]] < y:
        return True
    return backward and _is_backward_bridge(t, f) and t.back_low[t.mirror[t.tails[f]]] < t.mirror[u]


@subkernel
def _forced_arc(t: Tables, f: int, u: int) -> int:
    """The arc by which the core from f goes on at u, the first split after its end, or null."""
    g = wide(NONE)
    for slot in range(t.first_out[u], min(t.first_out[u + 1], t.first_out[u] + _DECIDING_ARCS)):
        if _returns(t, wide(t.probes[slot]), f):
            if g != NONE:
                return NONE
            g = wide(t.probes[slot])
    if t.heads[g] == t.hub or (t.heads[g] == t.heads[f] and not t.cover_arcs):
        return NONE
    return g if not t.multi or _has_certificate(t, f, g) else NONE


@subkernel
def _is_own_core(t: Tables, f: int) -> bool:
    """Whether f alone is a core that needs deciding: under node covering, if x is a split."""
    return not t.cover_arcs and t.first_out[t.tails[f] + 1] - t.first_out[t.tails[f]] > 1


@kernel
def _find_seeds(t: Tables, first: int, stop: int, seeds: Ints, ranks: Ints) -> int:
    """List, from seeds[first] on, the arcs of a range at which a core starts.

    Along a core, the nodes that reach y without f only get fewer. The ranks
    follow that nesting, so an arc ranks before the later arcs of its core.
    """
    count = first
    for f in range(first, stop):
        far, near = min(f + 2 * AHEAD, stop - 1), min(f + AHEAD, stop - 1)
        prefetch(t.first_in, t.heads[far])
        prefetch(t.bridge, t.heads[far])
        prefetch(t.next_split, t.heads[far])
        prefetch(t.back_bridge, t.mirror[t.tails[far]])
        prefetch(t.first_out, t.next_split[t.heads[near]])
        x, y = t.tails[f], t.heads[f]
        if t.first_in[y + 1] - t.first_in[y] < 2 or x == t.hub or y == t.hub:
            continue
        forward = _is_forward_bridge(t, f)
        is_cut_arc = forward or _is_backward_bridge(t, f)
        if _is_own_core(t, f):
            if not is_cut_arc or (t.multi and not _has_certificate(t, f, f)):
                continue
        elif not is_cut_arc and t.next_split[y] != x:
            continue  # every arc but f returns, and f does not leave the next split
        elif _forced_arc(t, f, wide(t.next_split[y])) == NONE:
            continue
        seeds[count] = f
        ranks[count] = y if forward else -1 - (t.mirror[x] if is_cut_arc else len(t.mirror))
        count += 1
    return count


@kernel
def _grow_chains(
    t: Tables, seeds: Ints, done: Flags, chain: Ints, start: Longs, stop: Longs
) -> tuple[int, int]:
    """Slide a window along each chain of overlapping cores; return the sizes used.

    The window chain[left:size] is a core that passes. It grows by the next split
    while it can, is reported if it has grown, and then drops its first join.
    """
    size = count = 0
    for seed in seeds:
        if done[seed]:
            continue
        left, chain[size] = size, seed
        size += 1
        grown = _is_own_core(t, wide(seed))
        while True:
            f, node = wide(chain[left]), t.heads[chain[size - 1]]
            done[f] = True
            u = wide(t.next_split[node])
            gone_round = left < size - 1 and u == t.next_split[t.heads[f]]
            g = NONE if gone_round else _forced_arc(t, f, u)
            if g != NONE:
                while node != u:
                    chain[size] = t.first_out[node]
                    node = t.heads[chain[size]]
                    size += 1
                chain[size] = g
                size += 1
                grown = True
                continue
            if grown:
                start[count], stop[count], grown = left, size, False
                count += 1
            # Under arc covering a core ends in the middle of g, before g enters a join.
            limit = size - t.cover_arcs
            left += 1
            while left < limit:
                y = t.heads[chain[left]]
                if t.first_in[y + 1] - t.first_in[y] > 1:
                    break
                left += 1
            if left >= limit:
                break
    return size, count
