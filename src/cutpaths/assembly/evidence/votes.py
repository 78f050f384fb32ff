"""Count the fragments that join each of a walk's last steps to one candidate for the next.

A step that a fragment touches is a *context* of its vote. Votes are counted by
how far back their context is: 0 is the walk's last node.
"""

from __future__ import annotations

from typing import NamedTuple

from cutpaths.assembly.evidence.gathering import CROSSING, LONG, PAIRS, READS, Model
from cutpaths.assembly.evidence.witnesses import Witnesses
from cutpaths.base.arrays import NONE, Ints, Longs
from cutpaths.base.jit import subkernel, wide

CLEAR = LONG + 1
"""A last row of votes: the crossing pairs that are no echo of an earlier visit to the link."""

# The columns of a voter: a read and its mate, each with its place on the walk. The
# read touches the first NEAR contexts, and the mate those from FROM to TO.
READ, READ_PLACE, MATE, MATE_PLACE, NEAR, FROM, TO = range(7)


class Walk(NamedTuple):
    """A walk with room to grow. The entry after its last step is the candidate's."""

    nodes: Ints
    places: Longs  # where each node begins, in bases


@subkernel
def _lies_on(
    witnesses: Witnesses, witness: int, nodes: Ints, shift: int, low: int, stop: int
) -> bool:
    """Whether each step s of a witness is step ``s + shift`` of a walk, from `low` to `stop`."""
    step = max(witnesses.offsets[witness], low - shift)
    stop = min(witnesses.offsets[witness + 1], stop - shift)
    while step < stop and witnesses.nodes[step] == nodes[step + shift]:
        step += 1
    return step >= stop


@subkernel
def _count_long(
    witnesses: Witnesses, first: int, at: int, walk: Walk, low: int, size: int, votes: Ints
) -> None:
    """A long read takes a wrong side of a bubble now and then, so only the distance must agree."""
    step, origin = size - 1, walk.places[size] - witnesses.places[at]
    for own in range(at - 1, first - 1, -1):
        place = origin + witnesses.places[own]
        while step > low and walk.places[step] > place:
            step -= 1
        if walk.places[step] == place and walk.nodes[step] == witnesses.nodes[own]:
            votes[LONG, size - 1 - step] += 1


@subkernel
def _count_mate(
    witnesses: Witnesses, model: Model, at: int, walk: Walk, low: int, size: int,
    votes: Ints, marks: Ints, voter: Longs,
) -> None:  # fmt: skip
    """A mate may lie on the walk in several places, and each counts: doubt must not refute."""
    read, mate, reach = voter[READ], voter[MATE], model.reach[PAIRS]
    first, stop = witnesses.offsets[mate], witnesses.offsets[mate + 1]
    end, is_clear = voter[READ_PLACE] + witnesses.spans[read], True
    for step in range(size - 1, low - 1, -1):
        if end - walk.places[step + 1] > reach:
            break
        if walk.nodes[step] == walk.nodes[size]:
            is_clear &= not _lies_on(witnesses, read, walk.nodes, step - at, low, size)
        # The mate begins at this step, or before the first one.
        for own in range(first, stop if step == low else first + 1):
            place = walk.places[step] - witnesses.places[own]
            if (
                witnesses.nodes[own] != walk.nodes[step]
                or not model.shortest <= end - place <= reach
            ):
                continue
            if _lies_on(witnesses, mate, walk.nodes, step - own, low, size + 1):
                voter[MATE_PLACE], voter[FROM], voter[TO] = (
                    place,
                    max(size - step - stop + own, 0),
                    size - step,
                )
                counts = 1 << PAIRS | (1 << CROSSING | is_clear << CLEAR) * (voter[NEAR] > 0)
                for back in range(voter[FROM], voter[TO]):
                    for kind in range(PAIRS, CLEAR + 1):
                        if counts >> kind & 1 and marks[kind, back] != read:
                            votes[kind, back], marks[kind, back] = votes[kind, back] + 1, read


@subkernel
def count_votes(
    witnesses: Witnesses, model: Model, walk: Walk, low: int, size: int,
    votes: Ints, marks: Ints, voters: Longs,
) -> int:  # fmt: skip
    """Set ``votes[kind, back]`` for the candidate at `size`, as far back as step `low`.

    A short read must lie wholly on the walk. Returns how many `voters` are listed, each once.
    """
    candidate, count = walk.nodes[size], 0
    for back in range(size - low):
        for kind in range(CLEAR + 1):
            votes[kind, back], marks[kind, back] = 0, NONE  # and the last pair that voted there
    for hit in range(witnesses.first_hit[candidate], witnesses.first_hit[candidate + 1]):
        read, at = wide(witnesses.hits[hit, 0]), wide(witnesses.hits[hit, 1])
        if read >= witnesses.first_long:
            _count_long(witnesses, witnesses.offsets[read], at, walk, low, size, votes)
        elif _lies_on(witnesses, read, walk.nodes, size - at, low, size):
            voter = voters[count]
            voter[READ], voter[READ_PLACE] = read, walk.places[size] - witnesses.places[at]
            voter[NEAR], voter[FROM], voter[TO] = (
                min(at - witnesses.offsets[read], size - low),
                0,
                0,
            )
            voter[MATE] = witnesses.upstream[read]
            for back in range(voter[NEAR]):
                votes[READS, back] += 1
            if voter[MATE] != NONE:
                _count_mate(witnesses, model, at, walk, low, size, votes, marks, voter)
            is_new = count == 0 or voters[count - 1, READ] != read
            count += is_new and count + 1 < len(voters) and voter[NEAR] + voter[TO] > 0
    return count
