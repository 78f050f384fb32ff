"""The record of a join, and the test of each join in walks that someone else made."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.evidence.gathering import LONG, READS, Evidence, Model
from cutpaths.assembly.evidence.refutation import (
    CHANCE,
    EXPECTED,
    KIND,
    OTHER,
    OWN,
    REFUTED,
    SPAN,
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
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, blank, ranges
from cutpaths.base.jit import kernel, subkernel, wide

GRAPH = LONG + 1
"""Beside the kinds of evidence: no read was needed."""

DECIDERS = ("reads", "pairs", "pairs", "long reads", "graph")

SUPPORT, RIVAL = OTHER, OWN
"""A join's row is the finding on its best rival, so the other's votes are the join's."""

FORCED, SUPPORTED, OPEN, CONTRADICTED = range(4)
VERDICTS = ("forced", "supported", "open", "contradicted")

_LEAST_SUPPORT = 2  # reads across a link that has no rival but a molecule's end
_UNSEEN_RISK = 0.01
"""Of the risk. Without a rival's votes absence is all there is, and a path has a hundred joins."""


@subkernel
def record_join(
    graph: Adjacency,
    model: Model,
    ballot: Ballot,
    last: int,
    choice: int,
    by_graph: bool,
    join: Floats,
) -> None:
    """Copy the finding on the rival that was hardest to refute; or count the reads at the link."""
    findings, first, rival = ballot.findings, graph.first_out[last], NONE
    kind = READS if model.reach[READS] > 0 else LONG
    join[KIND], join[SUPPORT], join[RIVAL] = GRAPH, ballot.votes[choice, kind, 0], 0
    for other in range(graph.first_out[last + 1] - first):
        if other != choice:
            join[RIVAL] = max(join[RIVAL], ballot.votes[other, kind, 0])
            if rival == NONE or findings[other, SPAN] > findings[rival, SPAN]:
                rival = other
    span = graph.overlaps[first + choice] + 2
    rate = min(model.rates[kind, last], model.rates[kind, graph.heads[first + choice]])
    join[SPAN], join[CHANCE] = span, np.nan
    join[EXPECTED] = rate * model.spanning[kind, min(span, model.reach[kind] + 1)]
    for column in range(0 if by_graph else len(join)):
        join[column] = findings[rival, column]


def twice_round(offsets: Longs, circular: Flags) -> tuple[Longs, Longs]:
    """The steps of walks, and how many each has, when a circle goes round twice and closes.

    Each lap is then the other's context.
    """
    sizes = np.diff(offsets)
    counts = np.where(circular, 2 * sizes + 1, sizes)
    return offsets[:-1].repeat(counts) + ranges(0 * counts, counts) % sizes.repeat(counts), counts


def judged_joins(evidence: Evidence, nodes: Ints, linked: Flags) -> Floats:
    """For each step that is `linked` to the next, a join's row with a verdict as its STATE.

    Each step is judged by what comes before it. One without a rival is SUPPORTED if
    reads cross it; whether the graph forces it is not asked here.
    """
    joins = np.zeros((len(nodes), CHANCE + 1))
    joins[:, STATE], joins[:, KIND], joins[:, CHANCE] = OPEN, GRAPH, np.nan
    walk = Walk(blank(len(nodes) + 1), np.zeros(len(nodes) + 1, np.int64))
    ballot = Ballot.for_graph(evidence.graph)
    _judge_steps(
        evidence.graph, evidence.witnesses, evidence.model, nodes, linked, walk, ballot, joins
    )
    return joins


@kernel
def _judge_steps(
    graph: Adjacency, witnesses: Witnesses, model: Model, nodes: Ints, linked: Flags,
    walk: Walk, ballot: Ballot, joins: Floats,
) -> None:  # fmt: skip
    """Contexts go back to `start`: the last gap or contradiction, before which none can agree."""
    start = anchor = wide(0)
    for step in range(len(nodes)):
        last, join = wide(nodes[step]), joins[step]
        walk.nodes[step] = last
        anchor = last if step == start else anchored(graph, model, anchor, last)
        if not linked[step]:
            start = step + 1
            continue
        arc = arc_between(graph, last, wide(nodes[step + 1]))
        choice, degree = (
            arc - graph.first_out[last],
            graph.first_out[last + 1] - graph.first_out[last],
        )
        is_won = judge(graph, witnesses, model, walk, start, step + 1, anchor, ballot) == choice
        walk.places[step + 1] = walk.places[step] + graph.lengths[last] - graph.overlaps[arc]
        finding = ballot.findings[choice]
        record_join(graph, model, ballot, last, choice, degree == 1 or not is_won, join)
        is_won &= finding[STATE] == STANDING and join[SUPPORT] >= _LEAST_SUPPORT
        join[STATE] = SUPPORTED if is_won else OPEN
        if finding[STATE] == REFUTED or (
            finding[STATE] == UNSEEN and finding[CHANCE] < _UNSEEN_RISK * model.risk
        ):
            for column in range(len(join)):
                join[column] = finding[column]
            join[STATE], join[SUPPORT], join[RIVAL] = CONTRADICTED, finding[OWN], finding[OTHER]
            start = step + 1
