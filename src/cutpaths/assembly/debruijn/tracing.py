"""List the nodes of each unitig, from the node that follows each.

A step to a distant k-mer waits for memory, and the next step waits for that one.
So stretches of k-mers that follow one another in memory are traced as single nodes,
in arrays small enough for the cache.
"""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.kmers import Shape, Word, read_node
from cutpaths.base.arrays import NONE, Flags, Ints, Longs, Words, blank, flags, ints
from cutpaths.base.jit import AHEAD, kernel, prefetch, wide


def paths(kmers: Words, following: Ints, shape: Shape) -> tuple[Ints, Longs]:
    """The nodes of all unitigs, and where each starts. A circle starts with its least k-mer."""
    nodes, bounds = blank(len(kmers)), blank(len(kmers) + 1)
    owners = nodes  # which is free until the stretches are traced
    count = _find_stretches(following, bounds, owners)
    onward, steps = blank(2 * count), blank(count)
    _link_stretches(following, bounds, owners, onward)
    offsets = _traced(onward, ints(np.flatnonzero(onward == NONE) ^ 1), flags(count), steps, 0)
    seen = flags(len(kmers))
    _expand(steps, offsets, bounds, seen, nodes)
    circles = _traced(
        following, _circle_starts(kmers, following, seen, shape), seen, nodes, offsets[-1]
    )
    return nodes, np.append(offsets, circles[1:])


def _circle_starts(kmers: Words, following: Ints, seen: Flags, shape: Shape) -> Ints:
    """The node with the least k-mer, on either strand, of each circle. All else is `seen`."""
    starts = blank(len(seen) - int(np.count_nonzero(seen)))
    return starts[: _find_circle_starts(kmers, following, seen.copy(), shape, starts)]


def _traced(following: Ints, starts: Ints, seen: Flags, nodes: Ints, size: int) -> Longs:
    offsets = np.full(len(starts) + 1, size, np.int64)
    return offsets[: _trace(following, starts, seen, nodes, offsets) + 1]


@kernel
def _find_stretches(following: Ints, bounds: Ints, owners: Ints) -> int:
    """Stretch s is the k-mers from bounds[s] to bounds[s + 1], each followed by the next."""
    count = bounds[0] = 0
    for row in range(len(owners)):
        owners[row], bounds[count + 1] = count, row + 1
        count += following[2 * row] != 2 * row + 2
    return count


@kernel
def _link_stretches(following: Ints, bounds: Ints, owners: Ints, onward: Ints) -> None:
    """`following` for stretches, whose two strands are numbered like those of k-mers."""
    for strand in range(len(onward)):
        reverse = strand & 1
        node = following[2 * bounds[strand // 2 + 1 - reverse] - 2 + 3 * reverse]
        onward[strand] = NONE if node == NONE else 2 * owners[node >> 1] + (node & 1)


@kernel
def _trace(following: Ints, starts: Ints, seen: Flags, nodes: Ints, offsets: Longs) -> int:
    """List the nodes from each start that is not `seen`, after offsets[0]; count those paths."""
    size, count = offsets[0], 0
    for node in starts:
        while node != NONE and not seen[node >> 1]:
            nodes[size], seen[node >> 1] = node, True
            size += 1
            node = following[node]
        if size > offsets[count]:
            count += 1
            offsets[count] = size
    return count


@kernel
def _find_circle_starts(
    kmers: Words, following: Ints, seen: Flags, shape: Shape, starts: Ints
) -> int:
    """Go round from each k-mer that is not yet seen."""
    count = 0
    for row in range(len(seen)):
        if seen[row]:
            continue
        node = start = 2 * row
        least_high = least_low = ~Word(0)
        while not seen[node >> 1]:
            seen[node >> 1] = True
            for strand in range(2):
                high, low = read_node(kmers, node ^ strand, shape)
                if high < least_high or (high == least_high and low < least_low):
                    start, least_high, least_low = node ^ strand, high, low
            node = wide(following[node])
        starts[count] = start
        count += 1
    return count


@kernel
def _expand(steps: Ints, offsets: Longs, bounds: Ints, seen: Flags, nodes: Ints) -> None:
    """Turn paths of stretches, and their `offsets`, into paths of nodes, which are then `seen`."""
    size = stop = 0
    for path in range(1, len(offsets)):
        start, stop = stop, offsets[path]
        for step in range(start, stop):
            prefetch(bounds, steps[min(step + AHEAD, len(steps) - 1)] >> 1)
            stretch, reverse = steps[step] >> 1, steps[step] & 1
            node = 2 * bounds[stretch + reverse] - reverse
            for _ in range(bounds[stretch + 1] - bounds[stretch]):
                nodes[np.uint64(size)], seen[np.uint64(node >> 1)] = node, True
                size, node = size + 1, node + 2 - 4 * reverse
        offsets[path] = size
