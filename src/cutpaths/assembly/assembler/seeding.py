"""The walks from which contigs grow, and which of the grown walks are worth keeping."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from cutpaths.assembly.assembler.extension import CIRCLE, Growth
from cutpaths.assembly.evidence.gathering import STRAY_SHARE, Evidence
from cutpaths.assembly.safety.contigs import ContigTable
from cutpaths.base.arrays import Flags, Ints, Longs, flags, ints, offsets_of, ranges

# Cleaning keeps what may be true, but a seed must be sure. A walk can still enter a weak segment.
_DOUBTFUL = 0.5  # of the rarest common molecule's depth
_ONE_READ = 2  # in read lengths: a longer segment is no one read's error, however thin


def seeds_of(safe: ContigTable, evidence: Evidence) -> tuple[Ints, Longs]:
    """The multi-safe walks and then the segments, each longest first; none with a weak segment.

    A walk is only as sure as the segments that prove it, and a weak one may be an error.
    """
    short, lengths = evidence.deepest, evidence.graph.lengths
    nearby = np.zeros(len(lengths))
    np.maximum.at(nearby, evidence.graph.tails(), short.rates[evidence.graph.heads])
    nearby = nearby.reshape(-1, 2).max(1).repeat(2)
    weak = short.rates <= np.maximum(_DOUBTFUL * short.levels.rare, STRAY_SHARE * nearby)
    weak = (weak & (lengths < _ONE_READ * short.mean_length)) | (short.rates == 0)
    nodes, _, offsets = safe.walks.spelling
    sound = np.diff(offsets_of(weak[nodes])[offsets]) == 0
    sizes = np.diff(offsets)[sound]
    singles = 2 * np.argsort(-lengths[::2], kind="stable")
    singles = singles[~weak[singles]]
    steps = np.append(nodes[ranges(offsets[:-1][sound], sizes)], singles)
    return ints(steps), offsets_of(np.append(sizes, np.ones_like(singles)))


def inside_others(growth: Growth) -> Flags:
    """Whether each walk is part of another; of equal ones, all but the first."""
    nodes, offsets = growth.nodes, growth.offsets
    sizes, circular = np.diff(offsets), growth.endings[:, 0] == CIRCLE
    order, counts = np.argsort(nodes >> 1, kind="stable"), np.bincount(nodes >> 1)
    firsts, owners = offsets_of(counts), np.repeat(np.arange(len(sizes)), sizes)
    inside = flags(len(sizes))
    # A walk can only be inside one that has its rarest segment.
    shared = np.minimum.reduceat(counts[nodes >> 1], offsets[:-1]) > 1 if len(sizes) else inside
    spans = list(pairwise(offsets.tolist()))
    for walk in np.flatnonzero(shared)[::-1].tolist():
        own = nodes[slice(*spans[walk])]
        rarest = int(counts[own >> 1].argmin())
        segment = own[rarest] >> 1
        for step in order[firsts[segment] : firsts[segment + 1]].tolist():
            other = owners[step]
            if other == walk or inside[other] or circular[walk] > circular[other]:
                continue
            flip = int(nodes[step] != own[rarest])
            places = step - offsets[other] + (np.arange(len(own)) - rarest) * (1 - 2 * flip)
            fits = circular[other] or (places.min() >= 0 and places.max() < sizes[other])
            if circular[walk] and sizes[walk] != sizes[other]:
                continue
            if fits and (nodes[offsets[other] + places % sizes[other]] == own ^ flip).all():
                inside[walk] = True
                break
    return inside
