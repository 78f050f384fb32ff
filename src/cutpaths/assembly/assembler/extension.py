"""Extend walks at both ends, one step at a time, while every other step is ruled out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.assembly.assembler.guards import barred_arcs
from cutpaths.assembly.evidence.gathering import LONG, READS, Evidence, Model
from cutpaths.assembly.evidence.joins import record_join
from cutpaths.assembly.evidence.refutation import (
    CHANCE,
    MOST_CONTEXTS,
    STANDING,
    STATE,
    UNSEEN,
    Ballot,
    anchored,
    judge,
)
from cutpaths.assembly.evidence.votes import Walk
from cutpaths.assembly.evidence.witnesses import Witnesses
from cutpaths.assembly.reads.adjacency import Adjacency, arc_between
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, blank, flags
from cutpaths.base.jit import kernel, subkernel, wide

REPEAT, HOLE, CONFLICT, CIRCLE = range(4)
ENDINGS = ("repeat", "hole", "conflict", "circle")

_ROOM = 1 << 16  # steps, beyond those that the graph's size calls for


class Growth(NamedTuple):
    """Walks, each step with a row as `record_join` writes it for the join into it.

    A circle lists each step once, and its first row is the closing join's.
    """

    nodes: Ints
    joins: Floats
    offsets: Longs
    endings: Ints  # for each walk, why it stops on the left and on the right


def extended(evidence: Evidence, ends: Flags, seeds: Ints, offsets: Longs) -> Growth:
    """Grow the seeds in turn, except those whose segments all lie in earlier results.

    Each seed is a walk that the graph proves, but its steps too must pass the guards.
    No walk goes on past a node at which, by `ends`, a molecule may end.
    """
    graph = evidence.graph
    barred, room = barred_arcs(evidence) | ends[graph.tails()], 4 * len(graph.lengths) + _ROOM
    while True:
        growth = Growth(
            blank(room), np.empty((room, CHANCE + 1)), np.zeros(len(offsets), np.int64),
            np.empty((len(offsets), 2), np.int32),
        )  # fmt: skip
        work = (np.empty(room, np.int64), flags(len(graph.lengths) // 2), Ballot.for_graph(graph))
        count = _grow_all(
            graph, evidence.witnesses, evidence.model, barred, seeds, offsets, *work, growth
        )
        if count != NONE:
            size = growth.offsets[count]
            return Growth(
                growth.nodes[:size],
                growth.joins[:size],
                growth.offsets[: count + 1],
                growth.endings[:count],
            )
        room *= 4


@subkernel
def _repeats(walk: Walk, earlier: int, last: int, reach: int) -> bool:
    """Whether a walk ended as it does now at an `earlier` step, as far back as any vote sees."""
    for back in range(earlier + 1):
        if walk.nodes[earlier - back] != walk.nodes[last - back]:
            return False
        if walk.places[last] - walk.places[last - back] > reach or back > MOST_CONTEXTS:
            return True
    return False


@subkernel
def _before_laps(graph: Adjacency, model: Model, walk: Walk, size: int, lap: int) -> int:
    """How many steps to keep of a walk that goes round for ever; 0 if it is a molecule.

    It is a tandem array whose way out was lost if the walk came from elsewhere, if a
    read could go round it, if it is short and something else enters it, or if reads
    enter it and none leaves.
    """
    first = size - lap
    while first and walk.nodes[first - 1] == walk.nodes[first - 1 + lap]:
        first -= 1
    bases = walk.places[size - 1] - walk.places[size - 1 - lap]
    is_entered = reads_enter = reads_leave = False
    for step in range(size - lap, size):
        twin = walk.nodes[step] ^ 1
        is_entered |= graph.first_out[twin + 1] - graph.first_out[twin] > 1
        reads_enter |= model.forked[twin]
        reads_leave |= model.forked[twin ^ 1]
    is_molecule = bases > (model.long_segment if is_entered else model.reach[READS])
    is_molecule &= reads_enter == reads_leave
    return first if first or is_molecule else lap


@subkernel
def _ending(ballot: Ballot, degree: int) -> int:
    """Why no step is taken: there is none, the reads leave several, or they speak both ways."""
    standing = unseen = 0
    for choice in range(degree):
        standing += ballot.findings[choice, STATE] == STANDING
        unseen += ballot.findings[choice, STATE] == UNSEEN
    return HOLE if degree == 0 else REPEAT if standing and standing + unseen > 1 else CONFLICT


@subkernel
def _extend(
    graph: Adjacency, witnesses: Witnesses, model: Model, barred: Flags, walk: Walk, size: int,
    proved: Ints, first: int, stop: int, way: int, ballot: Ballot, joins: Floats,
) -> tuple[int, int, int]:  # fmt: skip
    """Extend a walk of `size` steps: along ``proved[first:stop:way]``, or freely if `way` is 0.

    Returns its new size, why it ends, and the number of steps in a lap if it goes round
    for ever. A lap shows by Brent's method: the end is compared with one earlier place.
    """
    reach, anchor = max(model.short_reach, model.reach[LONG]), wide(walk.nodes[0])
    for step in range(size):
        anchor = anchored(graph, model, anchor, wide(walk.nodes[step]))
    mark, given = size - 1, size
    while size + 1 < len(walk.nodes) and (way == 0 or first != stop):
        last = wide(walk.nodes[size - 1])
        arcs = graph.first_out[last]
        degree = graph.first_out[last + 1] - arcs
        choice = judge(graph, witnesses, model, walk, wide(0), size, anchor, ballot)
        by_graph = degree == 1 or way != 0
        if way:
            choice = arc_between(graph, last, wide(proved[first] ^ (way < 0))) - arcs
            first += way
        if choice == NONE or ballot.findings[choice, STATE] != STANDING:
            return size, _ending(ballot, degree), 0
        node = wide(graph.heads[arcs + choice])
        if barred[arcs + choice]:
            return size, HOLE, 0
        walk.nodes[size] = node
        walk.places[size] = (
            walk.places[size - 1] + graph.lengths[last] - graph.overlaps[arcs + choice]
        )
        record_join(graph, model, ballot, last, choice, by_graph, joins[size])
        anchor = anchored(graph, model, anchor, node)
        if way == 0 and _repeats(walk, mark, size, reach):
            kept = _before_laps(graph, model, walk, size + 1, size - mark)
            return (size + 1, CIRCLE, size - mark) if kept == 0 else (max(given, kept), HOLE, 0)
        mark, size = size if size > 2 * mark else mark, size + 1
    return size, CONFLICT, 0


@subkernel
def _turn(graph: Adjacency, walk: Walk, size: int, joins: Floats) -> None:
    """Make a walk its reverse complement, with each join's row still on its second step."""
    nodes = walk.nodes
    for step in range((size + 1) // 2):
        nodes[step], nodes[size - 1 - step] = nodes[size - 1 - step] ^ 1, nodes[step] ^ 1
        for column in range(joins.shape[1] if step else 0):
            joins[step, column], joins[size - step, column] = (
                joins[size - step, column],
                joins[step, column],
            )
    for step in range(1, size):
        last = wide(nodes[step - 1])
        overlap = graph.overlaps[arc_between(graph, last, wide(nodes[step]))]
        walk.places[step] = walk.places[step - 1] + graph.lengths[last] - overlap


@kernel
def _grow_all(
    graph: Adjacency, witnesses: Witnesses, model: Model, barred: Flags, seeds: Ints,
    offsets: Longs, places: Longs, covered: Flags, ballot: Ballot, growth: Growth,
) -> int:  # fmt: skip
    """Follow each seed both ways from its longest node, then extend it until neither end moves.

    The seed comes first because its proof is of the seed alone, not of a longer walk.
    Returns the number of walks, or null if they need more room.
    """
    count = places[0] = 0
    for seed in range(len(offsets) - 1):
        middle, is_new = offsets[seed], False
        for step in range(offsets[seed], offsets[seed + 1]):
            is_new |= not covered[seeds[step] >> 1]
            if graph.lengths[seeds[step]] > graph.lengths[seeds[middle]]:
                middle = step
        if not is_new:
            continue
        used = growth.offsets[count]
        walk, joins = Walk(growth.nodes[used:], places), growth.joins[used:]
        walk.nodes[0], size, turn, lap = seeds[middle], wide(1), 0, 0
        while not lap:
            way = 1 if turn == 0 else -1 if turn == 1 else 0
            stop, before = offsets[seed + 1] if way > 0 else offsets[seed] - 1, size
            size, ending, lap = _extend(
                graph, witnesses, model, barred, walk, size,
                seeds, middle + way, stop, way, ballot, joins,
            )  # fmt: skip
            if size + 1 >= len(walk.nodes):
                return NONE
            growth.endings[count, 0], growth.endings[count, 1] = growth.endings[count, 1], ending
            if lap or (turn > 2 and size == before):
                break
            _turn(graph, walk, size, joins)
            turn += 1
        for step in range(lap):
            walk.nodes[step], growth.endings[count, 0] = walk.nodes[size - lap + step], CIRCLE
            for column in range(joins.shape[1]):
                joins[step, column] = joins[size - lap + step, column]
        for step in range(lap or size):
            covered[walk.nodes[step] >> 1] = True
        count += 1
        growth.offsets[count] = used + (lap or size)
    return count
