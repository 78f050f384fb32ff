"""Thread accurate reads: find one seed, and follow the graph base by base both ways."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.reads.adjacency import Adjacency
from cutpaths.assembly.reads.codes import COMPLEMENT, Coded
from cutpaths.assembly.reads.seeds import (
    NODE,
    OFFSET,
    SEED_BASES,
    Seeds,
    first_slot,
    next_place,
    next_seed,
)
from cutpaths.assembly.reads.threads import (
    AFTER,
    BEFORE,
    DIFFERENCES,
    FLAWS,
    NO_FLAW,
    START,
    STEPS,
    STOP,
    Threads,
    write_thread,
)
from cutpaths.base.arrays import NONE, Bytes, Ints, blank
from cutpaths.base.jit import kernel, subkernel, wide

_MISMATCH = 4  # in matches: stretches of less than 80% identity do not pay
_DROP = 3 * _MISMATCH  # how far a score may fall before the read has left the graph
_LEAST_SCORE = SEED_BASES + 4  # more than a chance seed has
DOUBT = 6
"""Before a read leaves the graph, this many bases may have matched by chance: 1 in 4,096."""


def thread_accurate(graph: Adjacency, seeds: Seeds, reads: Coded) -> Threads:
    """The best stretch of each read that the graph spells, but for substitutions."""
    lengths = np.diff(reads.offsets)
    path = blank(2 * int(lengths.max(initial=0)) + 4)
    return Threads.made_by(
        lambda rows, nodes: _thread(graph, seeds, reads, path, rows, nodes),
        len(lengths),
        4 * len(lengths) + len(path),
    )


@subkernel
def _way_on(
    graph: Adjacency, seeds: Seeds, node: int, read: Bytes, place: int, room: int, way: int
) -> int:
    """The only arc out of `node`, or the one whose head matches the read longest; else null."""
    if graph.first_out[node + 1] - graph.first_out[node] == 1:
        return graph.first_out[node]
    best, longest, flip = NONE, 0, COMPLEMENT if way < 0 else 0
    for arc in range(graph.first_out[node], graph.first_out[node + 1]):
        head, run = graph.heads[arc], 0
        start = seeds.starts[head] + graph.overlaps[arc]
        most = min(room, seeds.starts[head + 1] - start)
        while run < most and seeds.codes[start + run] == read[place + way * run] ^ flip:
            run += 1
        # The two nodes of a palindrome are no choice.
        if run > longest or (run == longest and best != NONE and graph.heads[best] != head ^ 1):
            best, longest = arc if run > longest else NONE, run
    return best


@subkernel
def follow(
    graph: Adjacency, seeds: Seeds, read: Bytes, place: int, room: int, way: int,
    node: int, offset: int, path: Ints, top: int, drop: int,
) -> tuple[tuple[int, int, int, int], int]:  # fmt: skip
    """Match up to `room` bases from `place` on, forward or (`way` -1) on the other strand.

    It stops at a mismatch once the score is `drop` below its best.
    New nodes go to `path` beside `top`. Returns, for the best-scoring end: the score,
    the bases matched, the place of its node in `path`, and that node's bases after it.
    Then the number of bases before the first that differs, or null.
    """
    flip, codes = COMPLEMENT if way < 0 else 0, seeds.codes
    done, score, flaw = 0, 0, NONE
    best = (0, 0, top, graph.lengths[node] - offset)
    while True:
        at, left = seeds.starts[node] + offset, graph.lengths[node] - offset
        run, most = 0, min(left, room - done)
        while (
            run < most
            and codes[np.uint64(at + run)] == read[np.uint64(place + way * (done + run))] ^ flip
        ):
            run += 1
        done, score, offset = done + run, score + run, offset + run
        if run and score >= best[0]:
            best = (score, done, top, left - run)
        if done == room or (run < left and score <= best[0] - drop) or not 0 < top < len(path) - 1:
            return best, flaw
        if run < left:
            flaw = done if flaw == NONE else flaw
            done, score, offset = done + 1, score - _MISMATCH, offset + 1
            continue
        arc = _way_on(graph, seeds, node, read, place + way * done, room - done, way)
        if arc == NONE:
            is_fork = graph.first_out[node + 1] > graph.first_out[node]
            return best, done if flaw == NONE and is_fork else flaw
        node, offset, top = wide(graph.heads[arc]), graph.overlaps[arc], top + way
        path[top] = node ^ (way < 0)


@kernel
def _thread(
    graph: Adjacency, seeds: Seeds, reads: Coded, path: Ints, rows: Ints, nodes: Ints
) -> int:
    """Try each place of a read's first seed, and of later ones while they could do better."""
    codes, table, size, middle = reads.codes, seeds.table, 0, len(path) // 2
    drop = wide(_DROP)
    for read in range(len(rows)):
        if size + len(path) > len(nodes):
            return NONE
        start, stop, row = reads.offsets[read], reads.offsets[read + 1], rows[read]
        best, reached, row[STEPS] = _LEAST_SCORE - 1, start, 0
        while stop - reached > best // 2 and best < stop - start:
            end, digest = next_seed(codes, reached, stop)
            if end > stop:
                break
            reached = end - SEED_BASES + 1
            slot = next_place(table, digest, first_slot(table, digest))
            # A common word's own place may be missing from the table, so later seeds get a turn.
            is_unique = slot != NONE and next_place(table, digest, slot + 1) == NONE
            while slot != NONE and best < stop - start:
                node, offset = wide(table[slot, NODE]), wide(table[slot, OFFSET])
                slot, path[middle] = next_place(table, digest, slot + 1), node
                (ahead, right, high, after), late = follow(
                    graph, seeds, codes, end, stop - end, wide(1), node, offset, path, middle, drop
                )
                node, offset, way = node ^ 1, graph.lengths[node] - offset, wide(-1)
                (behind, left, low, before), early = follow(
                    graph, seeds, codes, end - 1, end - start, way, node, offset, path, middle, drop
                )
                reached += right if is_unique else 0
                if ahead + behind > best:
                    best = ahead + behind
                    front, back = DOUBT * (end - left > start), DOUBT * (end + right < stop)
                    row[START], row[STOP] = end - left - start + front, end + right - start - back
                    row[BEFORE], row[AFTER] = before + front, after + back
                    row[DIFFERENCES] = (stop - start - best + _MISMATCH) // (_MISMATCH + 1)
                    row[FLAWS] = NO_FLAW if early == NONE else end - 1 - early - start
                    row[FLAWS + 1] = NO_FLAW if late == NONE else end + late - start
                    write_thread(graph, path, low, high + 1, row, nodes, size)
        size += row[STEPS]
    return size
