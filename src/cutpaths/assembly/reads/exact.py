"""Cut a contig into the longest stretches that a graph spells letter for letter."""

from __future__ import annotations

from typing import NamedTuple

from cutpaths.assembly.reads.accurate import follow
from cutpaths.assembly.reads.adjacency import Adjacency
from cutpaths.assembly.reads.seeds import (
    NODE,
    OFFSET,
    SEED_BASES,
    Seeds,
    first_slot,
    next_place,
    next_seed,
)
from cutpaths.assembly.reads.threads import AFTER, BEFORE, COLUMNS, START, STEPS, STOP, write_thread
from cutpaths.base.arrays import NONE, Bytes, Ints, blank
from cutpaths.base.jit import kernel, wide

_SHORTEST = SEED_BASES + 10  # bases: more than chance gives anywhere in a genome


class Stretch(NamedTuple):
    """Bases `start` to `stop` of a contig are those of a walk, from `before` bases into it."""

    start: int
    stop: int
    before: int
    nodes: Ints


def stretches_of(graph: Adjacency, seeds: Seeds, contig: Bytes) -> list[Stretch]:
    """From left to right. Neighbours may overlap, as in a repeat, but none is inside another."""
    row, path, nodes = blank(COLUMNS), blank(2 * len(contig) + 4), blank(2 * len(contig) + 4)
    found: list[Stretch] = []
    while _next_stretch(graph, seeds, contig, found[-1].stop if found else 0, path, row, nodes):
        while found and found[-1].start >= row[START]:
            found.pop()
        start, stop, before = row[[START, STOP, BEFORE]].tolist()
        found.append(Stretch(start, stop, before, nodes[: row[STEPS]].copy()))
    return found


@kernel
def _next_stretch(
    graph: Adjacency, seeds: Seeds, contig: Bytes, known: int, path: Ints, row: Ints, nodes: Ints
) -> bool:
    """The longest match around the first seed that has one past the `known` bases."""
    table, middle, drop = seeds.table, len(path) // 2, wide(0)
    reached, best = max(0, known - SEED_BASES + 1), _SHORTEST - 1
    while best < _SHORTEST:
        end, digest = next_seed(contig, reached, len(contig))
        if end > len(contig):
            return False
        reached, slot = end - SEED_BASES + 1, next_place(table, digest, first_slot(table, digest))
        while slot != NONE:
            node, offset = wide(table[slot, NODE]), wide(table[slot, OFFSET])
            slot, path[middle] = next_place(table, digest, slot + 1), node
            _, right, high, after = follow(
                graph,
                seeds,
                contig,
                end,
                len(contig) - end,
                wide(1),
                node,
                offset,
                path,
                middle,
                drop,
            )[0]
            node, offset = node ^ 1, graph.lengths[node] - offset
            _, left, low, before = follow(
                graph, seeds, contig, end - 1, end, wide(-1), node, offset, path, middle, drop
            )[0]
            if left + right > best:
                best, row[START], row[STOP] = left + right, end - left, end + right
                row[BEFORE], row[AFTER] = before, after
                write_thread(graph, path, low, high + 1, row, nodes, wide(0))
    return True
