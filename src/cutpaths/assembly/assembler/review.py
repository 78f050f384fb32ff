"""Cut grown walks where they may have slipped from one copy of a repeat to another.

A copy whose way out lies in a hole has no reads to object to another copy's way, which
then looks forced. It shows from the other side. A walk that comes from a single-copy
segment and takes one of two well-read links has shared its way with another copy, so
fragments must *tie* its own link to a place before that copy joined it.
"""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.assembler.extension import CIRCLE, CONFLICT, Growth
from cutpaths.assembly.evidence.gathering import LONG, RECURRING, STRAY_SHARE, Evidence, Model
from cutpaths.assembly.evidence.joins import twice_round
from cutpaths.assembly.evidence.refutation import MOST_CONTEXTS, Ballot
from cutpaths.assembly.evidence.votes import Walk, count_votes
from cutpaths.assembly.evidence.witnesses import Witnesses
from cutpaths.assembly.reads.adjacency import Adjacency, arc_between
from cutpaths.base.arrays import (
    NONE,
    Flags,
    Ints,
    Longs,
    blank,
    flags,
    ints,
    last_marked,
    offsets_of,
    ranges,
)
from cutpaths.base.jit import kernel, subkernel, wide

_THIN = 0.5
"""Of the rarest common molecule's depth. In such a dip, no link is taken on the graph's word."""

_MOST = 0.75  # of a context's votes: halfway from a place that two copies share to one's own


def reviewed(growth: Growth, evidence: Evidence) -> Growth:
    """The walks in pieces, cut at each link that needs a tie in either direction and has none."""
    nodes, joins, offsets, endings = growth
    is_cut, order = _cuts(growth, evidence), np.arange(len(nodes))
    is_opened = (endings[:, 0] == CIRCLE) & (np.diff(offsets_of(is_cut)[offsets]) > 0)
    for walk in np.flatnonzero(is_opened).tolist():
        lap = slice(offsets[walk], offsets[walk + 1])
        order[lap] = np.roll(order[lap], -is_cut[lap].argmax())
    is_cut, is_first = is_cut[order], flags(len(nodes), offsets[:-1])
    bounds = np.append(np.flatnonzero(is_first | is_cut), len(nodes))
    owners = np.cumsum(is_first)[bounds[:-1]] - 1
    is_new = np.column_stack([bounds[:-1] > offsets[owners], bounds[1:] < offsets[owners + 1]])
    endings = ints(np.where(is_new | is_opened[owners, None], CONFLICT, endings[owners]))
    return Growth(nodes[order], joins[order], bounds, endings)


def _cuts(growth: Growth, evidence: Evidence) -> Flags:
    """Whether the link into each step is untied. A circle goes round twice, for its context."""
    steps, counts = twice_round(growth.offsets, growth.endings[:, 0] == CIRCLE)
    sizes, turns = np.diff(growth.offsets), ranges(0 * counts, counts)
    nodes, is_first = growth.nodes[steps], turns == 0
    ahead = _untied(evidence, nodes, is_first)
    behind = np.roll(_untied(evidence, ints(nodes[::-1] ^ 1), np.roll(is_first[::-1], 1))[::-1], 1)
    ahead &= turns >= (counts - sizes).repeat(counts)
    behind &= turns <= sizes.repeat(counts)
    return flags(len(growth.nodes), steps[ahead | behind])


def _untied(evidence: Evidence, nodes: Ints, is_first: Flags) -> Flags:
    """Whether the link into each step lacks a tie, and is thin or follows a single copy."""
    graph, coverage, model = evidence.graph, evidence.deepest, evidence.model
    arcs, ties = np.zeros_like(nodes), blank(len(nodes))
    work = Walk(blank(len(nodes)), np.zeros(len(nodes), np.int64)), Ballot.for_graph(graph)
    _find_ties(
        graph, evidence.witnesses, model, coverage.crossings, nodes, is_first, *work, arcs, ties
    )
    single, joined = (
        np.roll(last_marked(marks), 1)
        for marks in (
            (evidence.is_unique() & ~model.forked)[nodes],
            np.diff(graph.first_out)[nodes ^ 1] > 1,
        )
    )
    is_thin = np.append(coverage.flows, 0)[arcs] < _THIN * coverage.levels.rare
    is_tied = (ties == NONE) | (ties < joined) | (ties <= single)
    return ~is_tied & (is_thin | (single >= last_marked(is_first)))


@subkernel
def _is_contested(graph: Adjacency, crossings: Longs, last: int, own: int) -> bool:
    """Whether more reads leave `last` by another arc than by its `own`, or than stray."""
    least, found = min(max(STRAY_SHARE * crossings[own], RECURRING), crossings[own]), False
    for arc in range(graph.first_out[last], graph.first_out[last + 1]):
        found |= arc != own and crossings[arc] > least
    return found


@subkernel
def _prevails(votes: Ints, degree: int, choice: int, back: int) -> bool:
    """Whether in some kind of evidence, a candidate has most of the votes of a context."""
    found = False
    for kind in range(LONG + 1):
        total = 0
        for each in range(degree):
            total += votes[each, kind, back]
        found |= votes[choice, kind, back] > _MOST * total
    return found


@kernel
def _find_ties(
    graph: Adjacency, witnesses: Witnesses, model: Model, crossings: Longs, nodes: Ints,
    is_first: Flags, walk: Walk, ballot: Ballot, arcs: Ints, ties: Ints,
) -> None:  # fmt: skip
    """For each step, its arc, and the earliest context at which it prevails over its rivals.

    That is the step itself if there is none, and null if it is not contested.
    """
    reach, low = max(model.short_reach, model.reach[LONG]), wide(0)
    for step in range(len(nodes)):
        ties[step], walk.nodes[step] = NONE, nodes[step]
        if is_first[step]:
            low = wide(step)
            continue
        last = wide(nodes[step - 1])
        first, end = graph.first_out[last], walk.places[step - 1] + graph.lengths[last]
        own, degree = arc_between(graph, last, wide(nodes[step])), graph.first_out[last + 1] - first
        while low < step - 1 and (end - walk.places[low + 1] > reach or step - low > MOST_CONTEXTS):
            low += 1
        if _is_contested(graph, crossings, last, own):
            for choice in range(degree):
                walk.nodes[step] = graph.heads[first + choice]
                walk.places[step] = end - graph.overlaps[first + choice]
                votes, marks, voters = ballot.votes[choice], ballot.marks, ballot.voters
                count_votes(witnesses, model, walk, low, wide(step), votes, marks, voters)
            back = step - low - 1
            while back >= 0 and not _prevails(ballot.votes, degree, own - first, back):
                back -= 1
            ties[step] = step - 1 - back
        arcs[step], walk.nodes[step], walk.places[step] = (
            own,
            nodes[step],
            end - graph.overlaps[own],
        )
