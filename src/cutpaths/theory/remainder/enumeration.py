"""The paper's enumeration of maximal safe and multi-safe cores, in O(mn) time.

O(n) arcs can start a core. One search from each gives its safe core, and one
pass over the graph for each maximal safe core gives the remainder structures of
all its subwalks, over which two pointers find the multi-safe ones.
"""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import (
    NONE,
    Flags,
    Indices,
    Ints,
    blank,
    flags,
    ints,
    longs,
    nones,
    offsets_of,
)
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.progress import stage
from cutpaths.theory.digraph.cores import Cores, undivided
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.digraph.preorder import Digraph
from cutpaths.theory.remainder.components import on_cycles


def maximal_cores(model: Model, cover_arcs: bool, multi: bool) -> Cores:
    """The maximal safe or multi-safe cores of `model`."""
    stage("enumerating by the remainder structure")
    graph = model.graph
    # A cut arc is in every spanning out-tree or in every spanning in-tree.
    backward = model.backward.graph
    in_tree = model.arc_numbers[backward.arc_ids[backward.tree_arc[backward.tree_arc != NONE]]]
    may_start = flags(len(graph.heads), np.append(graph.tree_arc[graph.tree_arc != NONE], in_tree))
    if not cover_arcs:
        return _node_covering_cores(model, np.flatnonzero(may_start), multi)
    # Another arc starts a longer core only by coming back to its tail, which has one other arc.
    may_start |= np.diff(graph.first_out)[graph.tails] == 2
    may_start &= model.is_join[graph.heads]
    n = len(graph.parent)
    _drop_unforced(graph, model.right.end, may_start, nones(n), blank(n))
    subdivided = model.subdivided()
    second_halves = subdivided.arc_numbers[len(graph.heads) :]
    candidates = second_halves[may_start[graph.arc_ids < model.arc_count]]
    return undivided(_node_covering_cores(subdivided, candidates, multi), model, subdivided)


def _node_covering_cores(model: Model, candidates: Indices, multi: bool) -> Cores:
    graph, n = model.graph, len(model.graph.parent)
    tails, heads = graph.tails[candidates], graph.heads[candidates]
    starts = ints(candidates[model.is_join[heads] & (tails != model.hub) & (heads != model.hub)])
    marks, queue, core = nones(n), blank(n), blank(n)
    lengths, lasts = blank(len(starts)), blank(len(starts))
    _measure_cores(graph, model.hub, starts, marks, queue, core, lengths, lasts)
    starts, lengths, lasts = starts[lengths > 0], lengths[lengths > 0], lasts[lengths > 0]
    marks[:] = NONE
    cores = [
        core[: _safe_core(graph, model.hub, int(f), marks, queue, core)].copy()
        for f in starts[_longest(lasts, lengths)]
    ]
    if multi:
        cores = [window for core in cores for window in _multi_safe_windows(model, core)]
        lengths = ints([len(core) for core in cores])
        # A window inside another safe core's window shares its first or last arc with that one.
        firsts, lasts = (ints([core[end] for core in cores]) for end in (0, -1))
        kept = np.intersect1d(_longest(firsts, lengths), _longest(lasts, lengths))
        cores = [cores[index] for index in kept]
    offsets = offsets_of(longs([len(core) for core in cores]))
    return Cores(np.concatenate([ints([]), *cores]), offsets[:-1], offsets[1:])


def _longest(keys: Ints, lengths: Ints) -> Indices:
    """For each distinct key, the first position of its greatest length."""
    order = np.argsort(-lengths, kind="stable")
    return order[np.unique(keys[order], return_index=True)[1]]


def _multi_safe_windows(model: Model, core: Ints) -> list[Ints]:
    """The maximal multi-safe cores inside one safe core, in O(m) time.

    Node v is in the inner component of core[i:j + 1] exactly if
    ``last_join[v] < i`` and ``j < first_split[v]``. Strong components of an inner
    component have equal labels, so one pass finds the acyclic nodes of them all.
    """
    graph, n, size = model.graph, len(model.graph.parent), len(core)
    splits = ints(np.flatnonzero(model.is_split[graph.tails[core]]))
    joins = ints(np.flatnonzero(model.is_join[graph.heads[core]]))
    first_split, last_join, queue = np.full(n, size, np.int32), nones(n), blank(n)
    out_arcs = np.arange(len(graph.heads), dtype=np.int32)
    forward = (graph.first_out, out_arcs, graph.heads)
    _label(*forward, graph.heads, graph.tails[core[splits[0]]], core, splits, first_split, queue)
    backward, last = (graph.first_in, graph.in_arcs, graph.in_tails), graph.heads[core[joins[-1]]]
    _label(*backward, graph.tails, last, core, joins[::-1].copy(), last_join, queue)
    labels = first_split.astype(np.int64) * (size + 1) + last_join
    acyclic = ~on_cycles(graph, labels[graph.tails] == labels[graph.heads])
    # Nodes of other components have no label, and certify nothing.
    bounds = np.append(model.roots, n)
    component = np.searchsorted(bounds, graph.heads[core[0]], "right")
    acyclic[: bounds[component - 1]] = acyclic[bounds[component] :] = False
    reach = np.zeros(size + 1, np.int32)
    np.maximum.at(reach, last_join[acyclic] + 1, first_split[acyclic])
    reach = np.maximum.accumulate(reach)

    windows, passed, reported = [], 0, NONE
    for left in joins.tolist():
        while passed < len(splits) and splits[passed] < reach[left]:
            passed += 1
        if passed and splits[passed - 1] >= left and splits[passed - 1] > reported:
            reported = splits[passed - 1]
            windows.append(core[left : reported + 1])
    return windows


@kernel
def _label(
    first: Ints,
    arcs: Ints,
    neighbours: Ints,
    far_ends: Ints,
    origin: int,
    core: Ints,
    positions: Ints,
    labels: Ints,
    queue: Ints,
) -> None:
    """Give each node the first of `positions` whose restricted reachability holds it.

    The reachabilities are nested and each has one way out, the core's arc, so a
    search resumes across the arc that stopped the one before, and meets no node twice.
    """
    unlabelled, done, size = labels[0], 0, 0
    for position in positions:
        barred = core[position]
        labels[origin], queue[size] = position, origin
        size += 1
        origin = far_ends[barred]
        while done < size:
            node = queue[done]
            done += 1
            for slot in range(first[node], first[node + 1]):
                if arcs[slot] != barred and labels[neighbours[slot]] == unlabelled:
                    labels[neighbours[slot]], queue[size] = position, neighbours[slot]
                    size += 1


@kernel
def _drop_unforced(graph: Digraph, next_split: Ints, kept: Flags, marks: Ints, queue: Ints) -> None:
    """Drop each arc f whose next split has two other arcs that lead back without f.

    Most arcs end here, after part of a search of the graph that is not yet subdivided.
    """
    for f in range(len(kept)):
        queue[0], marks[graph.heads[f]] = graph.heads[f], f
        split, done, size, returning = next_split[graph.heads[f]], 0, 1, 0
        while kept[f] and done < size:
            node = queue[done]
            done += 1
            for slot in range(graph.first_in[node], graph.first_in[node + 1]):
                tail = graph.in_tails[slot]
                if graph.in_arcs[slot] != f:
                    returning += tail == split
                    if marks[tail] != f:
                        marks[tail], queue[size] = f, tail
                        size += 1
            kept[f] = returning < 2


@subkernel
def _mark_returning(graph: Digraph, f: int, marks: Ints, queue: Ints) -> bool:
    """Mark with f the nodes that reach its head without it; false, early, if f is no cut arc."""
    queue[0], marks[graph.heads[f]] = graph.heads[f], f
    done, size = 0, 1
    while done < size and marks[graph.tails[f]] != f:
        node = queue[done]
        done += 1
        for slot in range(graph.first_in[node], graph.first_in[node + 1]):
            tail = graph.in_tails[slot]
            if marks[tail] != f and graph.in_arcs[slot] != f:
                marks[tail], queue[size] = f, tail
                size += 1
    return marks[graph.tails[f]] != f


@kernel
def _safe_core(graph: Digraph, hub: int, f: int, marks: Ints, queue: Ints, core: Ints) -> int:
    """Write the longest safe core that starts with f, and return its length.

    A second arc towards f's head would start a forbidden path, so the walk ends there.
    """
    if not _mark_returning(graph, f, marks, queue):
        return 0
    arc, size, length = f, 0, 0
    while True:
        core[size] = arc
        size += 1
        if graph.first_out[graph.tails[arc] + 1] - graph.first_out[graph.tails[arc]] > 1:
            length = size
        node, returning = graph.heads[arc], 0
        for onward in range(graph.first_out[node], graph.first_out[node + 1]):
            if marks[graph.heads[onward]] == f:
                arc = onward
                returning += 1
        if returning != 1 or graph.heads[arc] == graph.heads[f] or graph.heads[arc] == hub:
            return length


@kernel
def _measure_cores(
    graph: Digraph,
    hub: int,
    starts: Ints,
    marks: Ints,
    queue: Ints,
    core: Ints,
    lengths: Ints,
    lasts: Ints,
) -> None:
    """The length and last arc of the safe core from each of `starts`."""
    for index in range(len(starts)):
        lengths[index] = _safe_core(graph, hub, wide(starts[index]), marks, queue, core)
        lasts[index] = core[max(lengths[index] - 1, 0)]
