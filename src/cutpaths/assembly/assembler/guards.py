"""Steps that may look forced only because the graph is not whole."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.evidence.gathering import ONE_COPY, Evidence
from cutpaths.base.arrays import Flags, Longs, ranges

_FEW_READS = 3
"""Where fewer are expected across a link, as in a graph of a large k, their absence says little."""


def barred_arcs(evidence: Evidence) -> Flags:
    """The arcs that no walk takes."""
    tails, heads = evidence.graph.tails(), evidence.graph.heads.astype(np.int64)
    leaks, seen = _leaks(evidence), _seen_through(evidence)
    entering = leaks[heads] & ~np.isin(tails << 32 | heads, seen)
    # A safe walk can take the same link from the other side.
    leaving = leaks[tails ^ 1] & ~np.isin((heads ^ 1) << 32 | tails ^ 1, seen)
    return _uncrossed(evidence) | entering | leaving | _at_rifts(evidence)


def _uncrossed(evidence: Evidence) -> Flags:
    """A link is only an overlap until a read crosses it. The true way may have fallen in a hole."""
    graph, coverage = evidence.graph, evidence.deepest
    expected = coverage.levels.rare * coverage.places(graph.overlaps + 2)
    unread = (coverage.rates[graph.tails()] == 0) | (coverage.rates[graph.heads] == 0)
    return (coverage.crossings == 0) & ((expected >= _FEW_READS) | unread)


def _leaks(evidence: Evidence) -> Flags:
    """Whether each node is too thin for all that flows in, and too long for pairs to span.

    Some molecule that enters it leaves by a way that is lost, and that may be the walk's.
    If reads enter in two ways and leave in one, both copies must still be there at the far
    end: a mean depth hides a repeat that runs on into the unique bases of one of its copies.
    """
    graph, coverage = evidence.graph, evidence.deepest
    tails, crossed = graph.tails(), coverage.crossings > 0
    ways_on = np.bincount(tails, crossed, len(graph.lengths))
    flows = np.where(ways_on[tails] == 1, coverage.rates[tails], coverage.flows) * crossed
    inflow = np.bincount(graph.heads, flows, len(graph.lengths))
    merges = np.bincount(graph.heads, crossed, len(graph.lengths)) > 1
    is_long = graph.lengths > evidence.model.short_reach
    thinnest = np.minimum(coverage.rates, coverage.last_rates(evidence.model.short_reach))
    forked = evidence.model.forked
    is_funnel = forked[np.arange(len(forked)) ^ 1] & ~forked
    carried = np.where(is_funnel, thinnest, coverage.rates)
    return merges & is_long & (inflow > ONE_COPY * carried)


def _seen_through(evidence: Evidence) -> Longs:
    """The arcs, as tail and head in one number, that a long read takes and then leaves the head."""
    witnesses = evidence.witnesses
    nodes, starts = witnesses.nodes.astype(np.int64), witnesses.offsets[witnesses.first_long :]
    steps = ranges(starts[:-1], np.diff(starts) - 2)
    return nodes[steps] << 32 | nodes[steps + 1]


def _at_rifts(evidence: Evidence) -> Flags:
    """At an end of a single copy that reads leave in two ways, of which only one can be its own."""
    graph = evidence.graph
    is_rift = evidence.is_thin() & evidence.model.forked
    return is_rift[graph.tails()] | is_rift[graph.heads ^ 1]
