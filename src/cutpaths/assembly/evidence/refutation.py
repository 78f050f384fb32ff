"""The test: which candidates for a walk's next step do the reads rule out?

The walk is taken to be in the sample. A candidate is *refuted* at a context if
another has far more votes there, and it has so few that, were it the walk's own
way on, chance would leave it so few less often than the risk.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cutpaths.assembly.evidence.depth import GRADES
from cutpaths.assembly.evidence.flaws import flawed_context
from cutpaths.assembly.evidence.gathering import (
    LONG,
    PAIRS,
    READS,
    STRAY_SHARE,
    Model,
)
from cutpaths.assembly.evidence.votes import CLEAR, TO, Walk, count_votes
from cutpaths.assembly.evidence.witnesses import Witnesses
from cutpaths.assembly.reads.adjacency import Adjacency
from cutpaths.base.arrays import NONE, Floats, Ints, Longs
from cutpaths.base.jit import subkernel, wide

STANDING, REFUTED, DISPUTED, UNSEEN, FLAWED = range(5)
"""A candidate is DISPUTED if one context refutes it and a rarer one speaks for it; UNSEEN if it
lacks the votes of a true step, but no other has them either; FLAWED if its voters have other bases.
"""

# The columns of a finding: a state, and the context that decided it.
STATE, KIND, OWN, OTHER, EXPECTED, SPAN, CHANCE = range(7)

_MOST_VOTERS = 4096  # for one candidate; a sample of them shows a flaw as well as all would
MOST_CONTEXTS = 4096
MARGIN = 0.7
"""Of the measured depth is relied on, as depth changes from one fragment's length to the next."""

_STRAYS_PER_ERROR = 5  # an error at any of so many bases near a variant can tip an alignment
_MOST_STRAYS = 0.5  # of the best votes, however noisy the reads
_RARER = 0.75  # of another context's depth: between one copy and two


class Ballot(NamedTuple):
    """The work space and the result of one test, with a row for each candidate."""

    votes: Ints  # by candidate, kind and context
    findings: Floats
    voters: Longs
    marks: Ints
    tally: Ints

    @classmethod
    def for_graph(cls, graph: Adjacency) -> Ballot:
        """Room for the widest fork."""
        degree = int(np.diff(graph.first_out).max(initial=1))
        votes = np.zeros((degree, CLEAR + 1, MOST_CONTEXTS), np.int32)
        voters, tally = (
            np.empty((_MOST_VOTERS, TO + 1), np.int64),
            np.zeros(MOST_CONTEXTS, np.int32),
        )
        return cls(votes, np.zeros((degree, CHANCE + 1)), voters, votes[0].copy(), tally)


@subkernel
def _as_few(count: int, mean: float) -> float:
    """An upper bound on the chance that a Poisson variable is at most `count`; exact for 0."""
    if count >= mean:
        return 1.0
    mass = math.exp(count * math.log(mean) - mean - math.lgamma(count + 1.0))
    return min(1.0, mass / (1 - count / mean))


@subkernel
def _starts(model: Model, kind: int, span: int, behind: int, ahead: int) -> float:
    """From how many starts a fragment touches two nodes, which takes `span` bases.

    A pair may reach only `behind` and `ahead` bases further, or one of its reads misses its node.
    """
    table, last = model.spanning[kind], model.reach[kind] + 1
    if not READS < kind < LONG:
        return table[span]
    beyond = table[min(span + behind, last)] + table[min(span + ahead, last)]
    return table[span] - beyond + table[min(span + behind + ahead, last)]


@subkernel
def _two_copies(model: Model, context: int, share: float) -> float:
    """The chance that, beside a copy at the rate `share`, another is as thin as the rest."""
    grade = int((model.depths[context] - share) / model.grade)
    return model.scarcity[model.scales[context], min(grade, GRADES - 1)]


@subkernel
def _weigh(
    graph: Adjacency, model: Model, walk: Walk, low: int, size: int, anchor: int,
    choice: int, ballot: Ballot,
) -> None:  # fmt: skip
    """Fill in one candidate's finding from the votes for all.

    The rate expected of it is the lowest anywhere near: the walk's copy may be in a dip.
    """
    last, finding, votes = walk.nodes[size - 1], ballot.findings[choice], ballot.votes
    first, end = graph.first_out[last], walk.places[size - 1] + graph.lengths[last]
    candidate = wide(graph.heads[first + choice])
    crossing = int(
        model.spanning[READS, min(graph.overlaps[first + choice] + 2, model.reach[READS] + 1)]
    )
    refuting = pleading = math.inf  # the lowest rates of contexts against it and for it
    for kind in range(LONG + 1):
        error, clear = model.errors[kind], CLEAR if READS < kind < LONG else kind
        is_sure = clear != CLEAR or not model.tandem[last]  # that votes are for this very visit
        ahead = int(model.exposures[candidate]) if kind == PAIRS else crossing
        strays = min(max(STRAY_SHARE, _STRAYS_PER_ERROR * error), _MOST_STRAYS)
        rate = min(model.rare[kind], model.rates[kind, anchor], model.leaving[kind, candidate ^ 1])
        for step in range(size - 1, low - 1, -1):
            if end - walk.places[step + 1] <= model.short_reach:
                rate = min(rate, model.leaving[kind, walk.nodes[step]])
        for back in range(size - low):
            context, span = wide(walk.nodes[size - 1 - back]), end - walk.places[size - back] + 2
            if span > model.reach[kind]:
                break
            own, other, behind = wide(votes[choice, kind, back]), 0, int(model.exposures[context])
            for rival in range(graph.first_out[last + 1] - first):
                other = other if rival == choice else max(other, votes[rival, clear, back])
            depth, rate = model.depths[context], min(rate, model.leaving[kind, context])
            if is_sure and votes[choice, clear, back] > 2 * other:
                pleading = min(pleading, depth)
            expected = MARGIN * rate * _starts(model, kind, span, behind, ahead)
            chance, state = _as_few(own, expected), STANDING
            if own <= strays * other and (error / (1 - error)) ** float(other - own) < model.risk:
                # If it is the walk's way, the other's votes come from a second copy of the context.
                second = _two_copies(model, context, min(depth / 2, model.depths[anchor]))
                if is_sure:
                    chance = min(chance, second * _as_few(own, expected / 2))
                if chance < model.risk:
                    state, refuting = REFUTED, min(refuting, depth)
            elif kind != LONG and own <= strays * expected and chance < model.risk:
                state = UNSEEN
            if (
                state != STANDING
                and finding[STATE] != REFUTED
                and (state != finding[STATE] or chance < finding[CHANCE])
            ):
                finding[STATE], finding[KIND], finding[SPAN] = state, kind, span
                finding[OWN], finding[OTHER] = own, other
                finding[EXPECTED], finding[CHANCE] = expected, chance
    if finding[STATE] == REFUTED and pleading < _RARER * refuting:
        finding[STATE] = DISPUTED


@subkernel
def anchored(graph: Adjacency, model: Model, anchor: int, node: int) -> int:
    """Which of two nodes of a walk better shows its molecule's depth: the thinner, if long."""
    if min(graph.lengths[anchor], graph.lengths[node]) > model.long_segment:
        return node if model.depths[node] < model.depths[anchor] else anchor
    return node if graph.lengths[node] > graph.lengths[anchor] else anchor


@subkernel
def judge(
    graph: Adjacency, witnesses: Witnesses, model: Model, walk: Walk, start: int, size: int,
    anchor: int, ballot: Ballot,
) -> int:  # fmt: skip
    """Test each way on from steps `start` to `size` of a walk, whose entry at `size` is spare.

    Returns the one candidate that is left when all others are refuted, or null.
    """
    last, findings = walk.nodes[size - 1], ballot.findings
    first, end = graph.first_out[last], walk.places[size - 1] + graph.lengths[last]
    degree, low = graph.first_out[last + 1] - first, size - 1
    reach = max(model.short_reach, model.reach[LONG])
    while low > max(start, size - MOST_CONTEXTS) and end - walk.places[low] <= reach:
        low -= 1
    for choice in range(degree):
        walk.nodes[size] = graph.heads[first + choice]
        walk.places[size] = end - graph.overlaps[first + choice]
        votes, voters = ballot.votes[choice], ballot.voters
        count = count_votes(witnesses, model, walk, low, size, votes, ballot.marks, voters)
        stop = walk.places[size] + graph.lengths[walk.nodes[size]]
        is_flawed = flawed_context(witnesses, voters, count, stop, size - low, ballot.tally) != NONE
        findings[choice, STATE] = FLAWED if is_flawed else STANDING
    winner, refuted = NONE, 0
    for choice in range(degree):
        _weigh(graph, model, walk, low, size, anchor, choice, ballot)
        refuted += findings[choice, STATE] == REFUTED
        winner = winner if findings[choice, STATE] == REFUTED else choice
    return winner if refuted == degree - 1 else NONE
