"""The paper's enumeration of maximal safe and multi-safe cores, in O(mn) time.

O(n) arcs can start a core. One search from each gives its safe core, and one
pass over the graph for each maximal safe core gives the remainder structures of
all its subwalks, over which two pointers find the multi-safe ones.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from cutpaths.base.arrays import (
    NONE,
    Flags,
    Indices,
    Ints,
    Longs,
    blank,
    ints,
    nones,
    offsets_of,
    ranges,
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
    mirror = model.mirror
    may_start = graph.parent[graph.heads] == graph.tails
    may_start |= model.backward.parent[mirror[graph.tails]] == mirror[graph.heads]
    # Of parallel arcs, which are no cut arcs, none is needed.
    pairs = graph.in_tails.astype(np.int64) * len(mirror) + graph.heads[graph.in_arcs]
    repeated = np.flatnonzero(pairs[1:] == pairs[:-1])
    may_start[graph.in_arcs[repeated]] = may_start[graph.in_arcs[repeated + 1]] = False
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
    work, places = (nones(n), blank(n)), np.zeros(len(starts), np.int64)
    lengths, lasts = blank(len(starts)), blank(len(starts))
    _write_cores(graph, model.hub, starts, places, *work, blank(n), lengths, lasts)
    kept = np.flatnonzero(lengths)
    kept = kept[_longest(lasts[kept], lengths[kept])]
    offsets = offsets_of(lengths[kept])
    chain, work[0][:] = blank(offsets[-1] + n), NONE
    _write_cores(graph, model.hub, starts[kept], offsets, *work, chain, lengths, lasts)
    cores = Cores(chain[: offsets[-1]], offsets[:-1], offsets[1:])
    return _multi_safe_cores(model, cores) if multi and len(kept) else cores


def _multi_safe_cores(model: Model, safe: Cores) -> Cores:
    """The maximal multi-safe cores, from the maximal safe ones in the order of their components."""
    components = (
        np.searchsorted(model.roots, model.graph.heads[safe.chain[safe.start]], "right") - 1
    )
    turns = np.arange(len(components)) - np.searchsorted(components, components)
    order = np.argsort(turns, kind="stable")
    windows = []
    for start, stop in pairwise(offsets_of(np.bincount(turns))):
        some = order[start:stop]  # one core from each component, so that one pass serves them all
        sizes = safe.stop[some] - safe.start[some]
        places = ranges(safe.start[some], sizes)
        ends = _multi_safe_windows(model, safe.chain[places], offsets_of(sizes), components[some])
        windows.append(places[ends])
    found = np.concatenate(windows, axis=1)
    firsts, lasts = found[:, np.argsort(found[0])]
    lengths = ints(lasts - firsts + 1)
    # A window inside another safe core's window shares its first or last arc with that one.
    kept = np.intersect1d(
        _longest(safe.chain[firsts], lengths), _longest(safe.chain[lasts], lengths)
    )
    offsets = offsets_of(lengths[kept])
    return Cores(safe.chain[ranges(firsts[kept], lengths[kept])], offsets[:-1], offsets[1:])


def _longest(keys: Ints, lengths: Ints) -> Indices:
    """For each distinct key, the first position of its greatest length."""
    order = np.argsort(-lengths, kind="stable")
    return order[np.unique(keys[order], return_index=True)[1]]


def _multi_safe_windows(model: Model, chain: Ints, offsets: Longs, components: Indices) -> Indices:
    """The first and last places of the maximal multi-safe cores inside safe ones, in O(m) time.

    The safe cores meet at `offsets` in `chain`, each in another of `components`.
    Node v is in the inner component of chain[i:j + 1] exactly if
    ``last_join[v] < i`` and ``j < first_split[v]``. Strong components of an inner
    component have equal labels, so one pass finds the acyclic nodes of them all.
    """
    graph, n, size = model.graph, len(model.graph.parent), len(chain)
    tails, heads = graph.tails[chain], graph.heads[chain]
    splits = ints(np.flatnonzero(model.is_split[tails]))
    joins = ints(np.flatnonzero(model.is_join[heads]))
    first_split, last_join, queue = nones(n), nones(n), blank(n)

    def label(
        adjacency: tuple[Ints, ...], places: Ints, near: Ints, far: Ints, labels: Ints
    ) -> None:
        is_first = np.diff(np.searchsorted(offsets, places, "right"), prepend=0) != 0
        origins = np.where(is_first, near[places], np.roll(far[places], 1))
        first, arcs, neighbours = adjacency
        _label(first, arcs, neighbours, origins, chain[places], places, labels, queue)

    out_arcs = np.arange(len(graph.heads), dtype=np.int32)
    label((graph.first_out, out_arcs, graph.heads), splits, tails, heads, first_split)
    label(
        (graph.first_in, graph.in_arcs, graph.in_tails), joins[::-1].copy(), heads, tails, last_join
    )
    labels = first_split.astype(np.int64) * (size + 1) + last_join
    acyclic = np.flatnonzero(~on_cycles(graph, labels[graph.tails] == labels[graph.heads]))
    core_in = nones(len(model.roots))
    core_in[components] = np.arange(len(components))
    cores = core_in[np.searchsorted(model.roots, acyclic, "right") - 1]
    acyclic, cores = acyclic[cores != NONE], cores[cores != NONE]
    lows = np.where(last_join[acyclic] == NONE, offsets[cores], last_join[acyclic] + 1)
    highs = np.where(first_split[acyclic] == NONE, offsets[cores + 1], first_split[acyclic])
    reach = np.zeros(size + 1, np.int64)
    np.maximum.at(reach, lows, highs)
    # The second pointer: the last split that each join reaches. A window counts if it has grown.
    rights = np.append(NONE, splits)[np.searchsorted(splits, np.maximum.accumulate(reach)[joins])]
    windows = np.array([joins, rights])[:, rights >= joins]
    return windows[:, np.diff(windows[1], prepend=NONE) > 0]


@kernel
def _label(
    first: Ints,
    arcs: Ints,
    neighbours: Ints,
    origins: Ints,
    barred: Ints,
    places: Ints,
    labels: Ints,
    queue: Ints,
) -> None:
    """Give each node the first of `places` whose restricted reachability holds it.

    Those of one core are nested and each has one way out, its `barred` arc, so a search
    resumes across the arc that stopped the one before, and meets no node twice.
    """
    done = size = 0
    for turn in range(len(places)):
        labels[origins[turn]], queue[size] = places[turn], origins[turn]
        size += 1
        while done < size:
            node = queue[done]
            done += 1
            for slot in range(first[node], first[node + 1]):
                if arcs[slot] != barred[turn] and labels[neighbours[slot]] == NONE:
                    labels[neighbours[slot]], queue[size] = places[turn], neighbours[slot]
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


@subkernel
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
def _write_cores(
    graph: Digraph,
    hub: int,
    starts: Ints,
    places: Longs,
    marks: Ints,
    queue: Ints,
    chain: Ints,
    lengths: Ints,
    lasts: Ints,
) -> None:
    """Write the safe core from each of `starts` at its place, and note its length and last arc.

    Up to n entries from that place are overwritten.
    """
    for index in range(len(starts)):
        core = chain[places[index] :]
        lengths[index] = _safe_core(graph, hub, wide(starts[index]), marks, queue, core)
        lasts[index] = core[max(lengths[index] - 1, 0)]
