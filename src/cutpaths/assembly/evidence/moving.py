"""Carry threads over to a changed graph, wherever it is the same as far as their reads can reach.

An old node's *homes* are the nodes of the walk that spells it in the new graph. Its end is
*steady* if it is still the end of a node, with the same ways on.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.assembly.evidence.witnesses import on_both_strands
from cutpaths.assembly.reads.accurate import thread_accurate
from cutpaths.assembly.reads.adjacency import Adjacency, arc_between
from cutpaths.assembly.reads.batch import Calls
from cutpaths.assembly.reads.cells import Reads
from cutpaths.assembly.reads.differences import CHANGE, LONGEST_INDEL, PLACE, READ
from cutpaths.assembly.reads.seeds import SEED_BASES, Seeds
from cutpaths.assembly.reads.threads import (
    AFTER,
    BEFORE,
    DIFFERENCES,
    OVERHANG,
    START,
    STEPS,
    STOP,
    Threads,
)
from cutpaths.base.arrays import NONE, Flags, Ints, Longs, blank, flags, offsets_of
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text


class Homes(NamedTuple):
    """Old node v has the homes from ``firsts[v]`` to ``firsts[v + 1]``; none if it is gone."""

    firsts: Longs
    nodes: Ints
    befores: Ints  # the home's bases before the old node begins; negative if it begins later
    afters: Ints  # and after the old node ends
    clear: Longs  # by old node: the bases past its end that are the same on every way

    @classmethod
    def of(cls, old: Adjacency, strands: Text, new: Adjacency, seeds: Seeds, reach: int) -> Homes:
        """The homes of a graph's `strands`. Nothing is `clear` for more than `reach` bases."""
        segments = Reads.of(Calls(strands[::2]))
        threads, differences = thread_accurate(new, seeds, segments)
        is_whole = (threads.spans() == segments.lengths()) & (threads.rows[:, DIFFERENCES] == 0)
        is_whole &= ~flags(len(is_whole), differences[:, READ])
        counts = (threads.rows[:, STEPS] * is_whole).repeat(2)
        nodes, places = on_both_strands(new, threads.take(is_whole))
        afters = (places + new.lengths[nodes] - old.lengths.repeat(counts)).astype(np.int32)
        homes = cls(offsets_of(counts), nodes, -places, afters, np.empty(len(counts), np.int64))
        _measure_clear(old, new, homes, reach)
        return homes


def carry(threads: Threads, lengths: Ints, homes: Homes, has_grown: bool) -> Flags:
    """Renumber the threads that need not be found again, and say which those are.

    Their nodes are left one after another at the front of `threads.nodes`.
    """
    is_kept = np.empty(len(lengths), np.bool_)
    _carry(threads, lengths, homes, has_grown, is_kept)
    return is_kept


def interleaved(rows: Ints, is_kept: Flags, kept: Ints, others: Ints) -> tuple[Ints, Longs]:
    """The nodes of all threads, from those of the `kept` ones and the rest; and their offsets."""
    offsets = offsets_of(rows[:, STEPS])
    nodes = blank(offsets[-1])
    _interleave(offsets, is_kept, kept, others, nodes)
    return nodes, offsets


@subkernel
def _is_steady(old: Adjacency, new: Adjacency, homes: Homes, node: int) -> bool:
    firsts, last = homes.firsts, homes.firsts[node + 1] - 1
    if last < firsts[node] or homes.afters[last]:
        return False
    tail, degree = wide(homes.nodes[last]), old.first_out[node + 1] - old.first_out[node]
    for arc in range(old.first_out[node], old.first_out[node + 1]):
        home = firsts[old.heads[arc]]
        if home == firsts[old.heads[arc] + 1] or homes.befores[home]:
            return False
        if arc_between(new, tail, wide(homes.nodes[home])) == NONE:
            return False
    return new.first_out[tail + 1] - new.first_out[tail] == degree


@kernel
def _measure_clear(old: Adjacency, new: Adjacency, homes: Homes, reach: int) -> None:
    """`clear` is 0 just at the ends that are not steady. Elsewhere it falls until it holds."""
    clear, has_fallen = homes.clear, True
    for node in range(len(clear)):
        clear[node] = reach * _is_steady(old, new, homes, node)
    while has_fallen:
        has_fallen = False
        for node in range(len(clear)):
            for arc in range(old.first_out[node], old.first_out[node + 1] if clear[node] else 0):
                head = old.heads[arc]
                home = homes.firsts[head]
                own = old.lengths[head] - old.overlaps[arc] + min(homes.afters[home], 0)
                bases = max(1, own + clear[head] * (homes.firsts[head + 1] == home + 1))
                has_fallen |= bases < clear[node]
                clear[node] = min(clear[node], bases)


@subkernel
def _last_home(homes: Homes, node: int, place: int) -> int:
    """The last of a node's homes that begins by `place`, or else its first."""
    low, high = homes.firsts[node], homes.firsts[node + 1]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if -homes.befores[middle] <= place else (low, middle)
    return low


@subkernel
def _is_unchanged(homes: Homes, nodes: Ints, start: int, stop: int) -> bool:
    """Whether each node of a thread has one home, and each of its links is steady at both ends."""
    for step in range(start, stop):
        node = nodes[step]
        if homes.firsts[node + 1] - homes.firsts[node] != 1:
            return False
        if step > start and not (homes.clear[nodes[step - 1]] and homes.clear[node ^ 1]):
            return False
    return True


@kernel
def _carry(threads: Threads, lengths: Ints, homes: Homes, has_grown: bool, is_kept: Flags) -> None:
    """A read must have room for its unaligned ends and a gap, in its nodes or in what is clear.

    New bases may suit better a read with a seed outside the graph, or one that differs from a
    node that they have cut. Such reads are not kept, unless they lie well inside an uncut node.
    """
    (rows, nodes), stop, size = threads, wide(0), 0
    for read in range(len(rows)):
        start, stop = stop, stop + rows[read, STEPS]
        is_kept[read] = start == stop and not has_grown
        if start == stop:
            continue
        first, last, rest = wide(nodes[start]), nodes[stop - 1], lengths[read] - rows[read, STOP]
        front = rows[read, BEFORE] - rows[read, START] - LONGEST_INDEL
        back = rows[read, AFTER] - rest - LONGEST_INDEL
        head, tail, is_inside = homes.firsts[first], homes.firsts[last], min(front, back) >= 0
        count = homes.firsts[first + 1] - head
        if stop - start == 1 and is_inside and count == 1:
            is_kept[read] = True
        elif stop - start == 1 and is_inside and count:
            head = tail = _last_home(homes, first, wide(front))
            is_exact = not rows[read, DIFFERENCES] + rows[read, OVERHANG]
            is_kept[read] = is_exact and back + homes.afters[head] >= 0
        elif min(front + homes.clear[first ^ 1], back + homes.clear[last]) >= 0:
            is_loose = has_grown and max(rows[read, START], rest) >= SEED_BASES
            is_kept[read] = not is_loose and _is_unchanged(homes, nodes, start, stop)
        if is_kept[read]:
            rows[read, BEFORE] += homes.befores[head]
            rows[read, AFTER] += homes.afters[tail]
            nodes[size] = homes.nodes[head]
            for step in range(1, stop - start):
                nodes[size + step] = homes.nodes[homes.firsts[nodes[start + step]]]
            size += stop - start


@kernel
def keep_differences(differences: Ints, is_kept: Flags) -> int:
    """Move to the front the differences of some reads, and count them."""
    count = 0
    for row in range(len(differences)):
        read = differences[row, READ]
        differences[count, READ] = read
        differences[count, PLACE] = differences[row, PLACE]
        differences[count, CHANGE] = differences[row, CHANGE]
        count += is_kept[read]
    return count


@kernel
def _interleave(offsets: Longs, is_kept: Flags, kept: Ints, others: Ints, nodes: Ints) -> None:
    """Of the nodes before `step`, so many are `taken` from `others`."""
    taken = 0
    for read in range(len(is_kept)):
        for step in range(offsets[read], offsets[read + 1]):
            nodes[step] = kept[step - taken] if is_kept[read] else others[taken]
            taken += not is_kept[read]
