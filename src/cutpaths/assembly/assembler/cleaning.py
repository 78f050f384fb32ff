"""Drop the segments that sequencing errors made, and glue what they had cut apart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.assembly.evidence.depth import Levels, levels_of
from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.stranded import Segments, Stranded
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, blank, flags, ints, nones
from cutpaths.base.jit import kernel
from cutpaths.base.text import Text

WEAK = 0.2
"""Of the depth of the rarest common molecule. Chance seldom takes a true segment so low."""

OUTVOTED = 0.25  # of its rival's depth; in a dip, both are low and neither is dropped
ERROR_SHARE = 0.03
"""Of its rival's depth: more than any one wrong base gets, however deep the reads."""

_ERROR_SPAN = 4  # in units of k: a few errors in a row, each of which makes k wrong k-mers
_TANGLE_SHARE = 0.01  # of the greatest depth nearby, which may be many copies of a repeat
_NEARBY = 3  # in links: how far errors upon errors lie from the true path


class Removed(NamedTuple):
    """What cleaning dropped."""

    tips: int = 0
    bridges: int = 0  # attached at both ends: sides of bubbles, and chimeras
    clusters: int = 0  # segments of weak tangles and islands
    kmers: int = 0


class _Graph(NamedTuple):
    """A de Bruijn graph with the arcs of both strands."""

    strands: Text
    depths: Floats
    tails: Ints
    heads: Ints


def cleaned(segments: Segments, links: Links, k: int, read_length: int) -> tuple[Stranded, Removed]:
    """The graph without its errors. Only segments that one read could have made are dropped."""
    assert segments.strands is not None
    arcs = links.followed_by(links.twins().select(links.tails != links.heads ^ 1))
    graph = _Graph(segments.strands, segments.depths, arcs.tails, arcs.heads)
    removed = np.zeros(len(Removed._fields), np.int64)
    while True:
        sizes = graph.strands.lengths[::2] - k + 1
        short, levels = (
            sizes <= max(_ERROR_SPAN * k, read_length - k + 1),
            levels_of(sizes, graph.depths),
        )
        ends = flags(2 * len(sizes), graph.tails).reshape(-1, 2).sum(1)
        dropped = short & (ends > 0) & _outvoted(graph, levels)
        counts = [(dropped & (ends == 1)).sum(), (dropped & (ends == 2)).sum(), 0]
        if not dropped.any():
            dropped = _needless_clusters(graph, short, levels)
            counts[2] = dropped.sum()
        if not dropped.any():
            return _stranded(graph, k), Removed(*removed.tolist())
        removed += [*counts, sizes[dropped].sum()]
        graph = _compacted(graph, ~dropped, k)


def _strongest_next(graph: _Graph, depths: Floats) -> Floats:
    """For each node, the greatest of `depths` among the segments that follow it."""
    strongest = np.zeros(2 * len(depths))
    np.maximum.at(strongest, graph.tails, depths[graph.heads >> 1])
    return strongest


def _outvoted(graph: _Graph, levels: Levels) -> Flags:
    """Whether at each attached end, every neighbour has a far stronger way on."""
    rivals = _strongest_next(graph, graph.depths)[graph.tails]
    own = graph.depths[graph.heads >> 1]
    lost = (own <= ERROR_SHARE * rivals) | (
        own <= np.minimum(WEAK * levels.rare, OUTVOTED * rivals)
    )
    return ~flags(len(graph.depths), graph.heads[~lost] >> 1)


def _needless_clusters(graph: _Graph, short: Flags, levels: Levels) -> Flags:
    """Connected weak segments whose other neighbours all have a strong way on."""
    nearby = graph.depths
    for _ in range(_NEARBY):
        nearby = np.maximum(nearby, _strongest_next(graph, nearby).reshape(-1, 2).max(1))
    weak = short & (graph.depths <= np.maximum(WEAK * levels.rare, _TANGLE_SHARE * nearby))
    strong = _strongest_next(graph, np.where(weak, 0, graph.depths))[graph.tails]
    tails, heads = graph.tails >> 1, graph.heads >> 1
    entering = ~weak[tails] & weak[heads]
    needed = flags(len(weak), heads[entering & (graph.depths[heads] > OUTVOTED * strong)])
    inside = weak[tails] & weak[heads]
    tails, heads = tails[inside], heads[inside]
    while len(more := heads[needed[tails] & ~needed[heads]]):
        needed[more] = True
    return weak & ~needed


def _compacted(graph: _Graph, kept: Flags, k: int) -> _Graph:
    """The kept segments, glued wherever no branch is left."""
    live = kept[graph.tails >> 1] & kept[graph.heads >> 1]
    tails, heads = graph.tails[live], graph.heads[live]
    degrees = np.bincount(tails, minlength=2 * len(kept))
    glued = (degrees[tails] == 1) & (degrees[heads ^ 1] == 1) & (tails >> 1 != heads >> 1)
    following = nones(2 * len(kept))
    following[tails[glued]] = heads[glued]
    nodes, offsets = blank(int(kept.sum())), np.zeros(len(kept) + 1, np.int64)
    offsets = offsets[: _chain(following, ~kept, nodes, offsets) + 1]
    pieces = graph.strands.take(nodes)
    sizes, owners = pieces.lengths - k + 1, np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    depths = np.bincount(owners, sizes * graph.depths[nodes >> 1]) / np.bincount(owners, sizes)
    sequences = pieces.cut((k - 1) * ~flags(len(nodes), offsets[:-1])).grouped(offsets)
    ending = nones(2 * len(kept))  # the new node that ends with each old one
    ending[nodes[offsets[1:] - 1]] = 2 * np.arange(len(depths))
    ending[nodes[offsets[:-1]] ^ 1] = 2 * np.arange(len(depths)) + 1
    outer = ending[tails] != NONE
    return _Graph(
        both_strands(sequences), depths, ending[tails[outer]], ending[heads[outer] ^ 1] ^ 1
    )


def _stranded(graph: _Graph, k: int) -> Stranded:
    count = len(graph.depths)
    links = Links.with_overlap(ints(graph.tails), ints(graph.heads), k - 1)
    names, lengths = Text.of_numbers(np.arange(1, count + 1)), graph.strands.lengths[::2].copy()
    segments = Segments(names, lengths, graph.depths.round(2), graph.strands, flags(2 * count))
    return Stranded(segments, links.select(links.keys() == links.directed_keys()))


@kernel
def _chain(following: Ints, seen: Flags, nodes: Ints, offsets: Longs) -> int:
    """List the chains of segments not yet `seen`: first those with ends, then the circles."""
    size = count = 0
    for turn in range(2 * len(following)):
        node = turn % len(following)
        if not seen[node >> 1] and (turn >= len(following) or following[node ^ 1] == NONE):
            while node != NONE and not seen[node >> 1]:
                nodes[size], seen[node >> 1] = node, True
                size, node = size + 1, following[node]
            count += 1
            offsets[count] = size
    return count
