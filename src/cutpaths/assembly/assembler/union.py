"""Add k-mers to a graph. Its segments are cut and glued again only where something meets them."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.assembler.editing import Unitigs
from cutpaths.assembly.debruijn.builder import Builder
from cutpaths.assembly.debruijn.compaction import arranged
from cutpaths.assembly.debruijn.kmers import NOT_BASES, Shape
from cutpaths.assembly.debruijn.pieces import pieces_of
from cutpaths.assembly.reads.sample import Sample
from cutpaths.base.arrays import flags, offsets_of
from cutpaths.base.text import Text

KMERS_LIKE_A_PIECE = 20
"""Gluing a piece takes about the time and memory of building a graph of so many k-mers."""


def with_kmers_of(sample: Sample, strands: Text, more: Text, k: int) -> Unitigs:
    """The de Bruijn graph of all k-mers in a graph's `strands` and in some more sequences.

    Its form and order are those that `Builder` gives. It says nothing of depth or support.
    """
    more = more.split(NOT_BASES)[0]
    sequences = _chained(strands[::2], more.take(more.lengths >= k))
    pieces = pieces_of(sequences, k, len(sequences.data) // KMERS_LIKE_A_PIECE)
    if pieces is None:
        return _linked(_built(sample, sequences, k), k)
    graph = _linked(pieces, k)
    graph = graph.without(flags(len(graph.depths)))
    is_loop = (graph.tails == graph.heads) & (graph.degrees()[graph.tails] == 1)
    loops = flags(len(graph.strands), graph.tails[is_loop])
    is_circle = loops[::2] & loops[1::2]
    segments = graph.strands[::2]
    if is_circle.any():  # the builder chooses where each begins
        segments = _chained(segments.take(~is_circle), _built(sample, segments.take(is_circle), k))
    return _linked(segments, k)


def _chained(first: Text, second: Text) -> Text:
    offsets = offsets_of(np.append(first.lengths, second.lengths))
    return Text.packed(np.append(first.to_bytes(), second.to_bytes()), offsets)


def _built(sample: Sample, sequences: Text, k: int) -> Text:
    with Builder(k, sample.threads, sample.spare) as builder:
        builder.add(sequences)
        builder.keep(1)
        strands = builder.unitigs()[0].strands
    assert strands is not None
    return strands[::2]


def _linked(sequences: Text, k: int) -> Unitigs:
    strands, links = arranged(sequences, Shape.of(k))
    arcs = links.followed_by(links.twins().select(links.tails != links.heads ^ 1))
    depths, support = np.ones(len(strands) // 2), np.ones(len(arcs.tails))
    return Unitigs.of(k, strands, depths, (arcs.tails, arcs.heads), support)
