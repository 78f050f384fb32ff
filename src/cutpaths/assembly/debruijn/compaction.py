"""Glue k-mers into unitigs, in a form and order that depend on the k-mers alone."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn.junctions import following_nodes
from cutpaths.assembly.debruijn.kmers import Shape, encode, oriented
from cutpaths.assembly.debruijn.linking import links_between
from cutpaths.assembly.debruijn.spelling import spell
from cutpaths.assembly.debruijn.tracing import paths
from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import Floats, Ints, Longs, Words, ints
from cutpaths.base.text import Text


def compact(
    kmers: Words, counts: Ints, last_kmers: Text, shape: Shape, budget: int, pool: Executor
) -> tuple[Text, Floats, Links, Ints]:
    """The strands, depths and links of the unitigs, and the count of each node's first k-mer.

    No unitig goes on past one of `last_kmers`.
    """
    nodes, offsets = paths(kmers, following_nodes(kmers, last_kmers, shape, budget, pool), shape)
    # The first node of each path, and of its reverse.
    starts = np.column_stack([nodes[offsets[:-1]], nodes[offsets[1:] - 1] ^ 1])
    order = _order(oriented(kmers, starts.ravel(), shape), shape)
    strands, depths = spell(kmers, counts, nodes, offsets, order, shape)
    del nodes, offsets
    starts = starts.ravel()[np.column_stack([order, order ^ 1])]
    return (
        strands,
        depths,
        links_between(kmers, starts.ravel(), (starts[:, ::-1] ^ 1).ravel(), shape),
        counts[starts.ravel() >> 1],
    )


def arranged(sequences: Text, shape: Shape) -> tuple[Text, Links]:
    """The strands of some sequences in the order of `compact`, and the links between their ends.

    Two sequences that share a k-mer must be that k-mer alone, and only one of them is kept.
    """
    strands = both_strands(sequences)
    kmers = encode(strands.cut(0, strands.lengths - shape.k), shape)
    order = _order(oriented(kmers, ints(2 * np.arange(len(kmers))), shape), shape)
    order = np.delete(order, np.flatnonzero((kmers[order[1:]] == kmers[order[:-1]]).all(1)))
    nodes = np.column_stack([order, order ^ 1]).ravel()
    links = links_between(kmers, ints(2 * nodes), ints(2 * (nodes ^ 1) + 1), shape)
    return strands.take(nodes), links


def _order(firsts: Words, shape: Shape) -> Longs:
    """Each unitig takes the strand with the lesser first k-mer, which also sorts them."""
    ahead, back = firsts[::2], firsts[1::2]
    turned = np.where(back[:, 1] == ahead[:, 1], back[:, 0] < ahead[:, 0], back[:, 1] < ahead[:, 1])
    chosen = np.arange(0, len(firsts), 2) + turned
    low = firsts[chosen, 0]
    return chosen[np.argsort(low) if shape.width == 1 else np.lexsort((low, firsts[chosen, 1]))]
