"""Notice where the walk's own copy of a repeat differs from the graph.

A variant that fell in a dip of depth may have been cleaned away, or never counted.
The step through the other copy's bases then looks forced, but the reads of the
walk's own context all differ from it at one base, or all leave the graph there.
"""

from __future__ import annotations

from cutpaths.assembly.evidence.votes import FROM, MATE, NEAR, READ, TO
from cutpaths.assembly.evidence.witnesses import Witnesses
from cutpaths.assembly.reads.threads import NO_FLAW
from cutpaths.base.arrays import NONE, Ints, Longs
from cutpaths.base.jit import subkernel

_LEAD = 2
"""By so many fragments a flaw must outnumber the graph's base. One may be a sequencing error."""


@subkernel
def _commonest_flaw(witnesses: Witnesses, voters: Longs, count: int, end: int, tally: Ints) -> int:
    """The place before `end` at which most voters differ, if several do; else null.

    `tally` is all zero before and after. Its size is a power of two, and more than a fragment.
    """
    best, most = NONE, _LEAD - 1
    for change in (1, -1):
        for row in range(count):
            for column in range(READ, MATE + 1 if voters[row, TO] else MATE, MATE - READ):
                for side in range(2):
                    flaw = witnesses.flaws[voters[row, column], side]
                    place = voters[row, column + 1] + flaw
                    if flaw != NO_FLAW and 0 <= place < end:
                        tally[place & len(tally) - 1] += change
                        if tally[place & len(tally) - 1] > most:
                            best, most = place, most + 1
    return best


@subkernel
def flawed_context(
    witnesses: Witnesses, voters: Longs, count: int, end: int, contexts: int, tally: Ints
) -> int:
    """A context whose voters mostly differ from the walk at one base before `end`, or null."""
    place, found = _commonest_flaw(witnesses, voters, count, end, tally), NONE
    for row in range(count if place != NONE else 0):
        differs = covers = False
        for column in range(READ, MATE + 1 if voters[row, TO] else MATE, MATE - READ):
            read, offset = voters[row, column], place - voters[row, column + 1]
            early, late = witnesses.flaws[read, 0], witnesses.flaws[read, 1]
            differs |= (early == offset) | (late == offset)
            stop = witnesses.spans[read] if late == NO_FLAW else min(late, witnesses.spans[read])
            covers |= max(early, 0) <= offset < stop
        for back in range(max(voters[row, NEAR], voters[row, TO])):
            if back < voters[row, NEAR] or back >= voters[row, FROM]:
                tally[back] += 1 if differs else -1 if covers else 0
    for back in range(contexts):
        found, tally[back] = back if tally[back] >= _LEAD else found, 0
    return found
