"""A sample's short reads on a graph: the walk that each one spells, and where it differs."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from cutpaths.assembly.evidence.depth import Coverage
from cutpaths.assembly.evidence.pairs import WHOLE, Fragments, Inserts
from cutpaths.assembly.graphs.stranded import Stranded
from cutpaths.assembly.reads.accurate import thread_accurate
from cutpaths.assembly.reads.adjacency import Adjacency, unfolded
from cutpaths.assembly.reads.batch import Batch, Calls
from cutpaths.assembly.reads.cells import Reads
from cutpaths.assembly.reads.codes import Coded
from cutpaths.assembly.reads.differences import CHANGE, LONGEST_INDEL, PLACE, READ
from cutpaths.assembly.reads.sample import Sample
from cutpaths.assembly.reads.seeds import Seeds
from cutpaths.assembly.reads.threads import (
    AFTER,
    BEFORE,
    COLUMNS,
    DIFFERENCES,
    START,
    STEPS,
    STOP,
    Threads,
)
from cutpaths.base.arrays import NONE, Indices, Ints, Longs, blank, flags, ints, longs
from cutpaths.base.growing import Growing
from cutpaths.base.jit import kernel
from cutpaths.base.progress import stage


class Alignment:
    """The threads of all short reads of a sample, in the order of the reads.

    Attributes
    ----------
    is_given : bool
        Whether another program made the graph.
    """

    threads: Threads
    differences: Ints  # rows as `reads.differences` describes them

    def __init__(self, graph: Stranded, sample: Sample, is_given: bool = False) -> None:
        """An alignment in which no read is threaded yet."""
        self.graph, self.sample, self.is_given = graph, sample, is_given
        self.adjacency = Adjacency.of(graph)
        self.seeds = Seeds.of(Coded.of(graph.strands()), sample.mean_length)

    @classmethod
    def of(cls, graph: Stranded, sample: Sample, is_given: bool = False) -> Alignment:
        """Thread every read."""
        stage(f"threading {sample.count:,} reads")
        alignment = cls(graph, sample, is_given)
        rows, differences = np.empty((sample.count, COLUMNS), np.int32), np.empty((0, 3), np.int32)
        nodes, alignment.differences = alignment._thread(None, rows, Growing(differences))
        alignment.threads = Threads(rows, nodes)
        return alignment

    @classmethod
    def on_given(cls, graph: Stranded, sample: Sample, batches: Iterable[Batch]) -> Alignment:
        """Take in the reads, and thread them through a graph that was not made from them here."""
        graph.strands()
        graph.require_lengths()
        sample.take_in(batches)
        sample.make_room(int(graph.segments.lengths.sum()))
        return cls.of(unfolded(graph), sample, is_given=True)

    def moved_to(self, graph: Stranded, has_grown: bool) -> Alignment:
        """The same reads on a changed graph. This alignment gives up all it has for that.

        A read inside a segment that is now part of one segment is only renumbered. One
        that was not in the graph is tried again only if the graph `has_grown`.
        """
        old, differences, before, sample = self.threads, self.differences, self.graph, self.sample
        self.__dict__.clear()
        moved, firsts = Alignment(graph, sample), blank(len(old.rows))
        _renumber(old, sample.lengths, moved._homes_of(before), firsts)
        again = np.flatnonzero((firsts == NONE) & (has_grown or old.rows[:, STEPS] > 0))
        kept = Growing(differences, _keep_differences(differences, firsts))
        nodes, moved.differences = moved._thread(again, old.rows, kept)
        moved.threads = Threads(old.rows, firsts.repeat(old.rows[:, STEPS]))
        moved.threads.nodes[moved.threads.nodes == NONE] = nodes
        return moved

    @cached_property
    def offsets(self) -> Longs:
        """Where each thread's nodes start, and then where the last one's stop."""
        return self.threads.offsets()

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage(self.adjacency, self.threads)

    @cached_property
    def inserts(self) -> Inserts:
        return Inserts(self.adjacency, self.threads, self.sample, self.coverage)

    @cached_property
    def fragments(self) -> Fragments:
        return Fragments.of(self.threads, self.sample)

    def shares(self, reads: Indices, places: Longs | None = None) -> Longs:
        """What each of some reads counts for, out of `WHOLE`; whole numbers add up in any order.

        Copies of a fragment share one count, and so do mates that are at one of `places`.
        Single reads also begin at the same base by chance, and that many count in full.
        """
        mates, copies = self.sample.mates[reads], longs(self.fragments.copies[reads])
        by_chance = round(self.coverage.typical() / max(1, self.coverage.mean_length))
        shares = WHOLE * np.minimum(copies, 1 + by_chance * (mates == NONE)) // copies
        if places is None:
            return shares
        fragments = longs(np.where(mates == NONE, reads, np.minimum(reads, mates)))
        _, kinds, counts = np.unique(fragments << 32 | places, False, True, True)
        return shares // counts[kinds]

    def _thread(
        self, numbers: Longs | None, rows: Ints, differences: Growing[np.int32]
    ) -> tuple[Ints, Ints]:
        """Fill the `rows` of some reads. Returns their nodes, and `differences` with theirs."""
        nodes, done = Growing(blank(0)), 0
        job = partial(thread_accurate, self.adjacency, self.seeds)
        for threads, found in self.sample.each(job, numbers):
            part = slice(done, done := done + len(threads.rows))
            if numbers is None:
                rows[part] = threads.rows
                found[:, READ] += part.start
            else:
                rows[numbers[part]] = threads.rows
                found[:, READ] = numbers[part][found[:, READ]]
            nodes.add(threads.nodes)
            differences.add(found)
        return nodes.finished(), differences.finished()

    def _homes_of(self, other: Stranded) -> Ints:
        """For each node of another graph: the node that contains it or null, and the bases
        of that node before and after it.
        """
        segments = Reads.of(Calls(other.strands()[::2]))
        threads, differences = thread_accurate(self.adjacency, self.seeds, segments)
        rows = threads.rows
        is_inside = (rows[:, STEPS] == 1) & (threads.spans() == segments.lengths())
        is_inside &= (rows[:, DIFFERENCES] == 0) & ~flags(len(rows), differences[:, READ])
        nodes = np.append(threads.nodes, NONE)[threads.offsets()[:-1]]
        before, after = rows[:, BEFORE], rows[:, AFTER]
        homes = np.column_stack([nodes, before, after, nodes ^ 1, after, before]).reshape(-1, 3)
        homes[~is_inside.repeat(2), 0] = NONE
        return ints(homes)


@kernel
def _renumber(threads: Threads, lengths: Ints, homes: Ints, firsts: Ints) -> None:
    """Move each read that lies well inside one node to that node's home; for others, null."""
    rows, step = threads.rows, 0
    for read in range(len(rows)):
        firsts[read] = NONE
        if rows[read, STEPS] == 1:
            node, rest = threads.nodes[step], lengths[read] - rows[read, STOP]
            room = min(rows[read, BEFORE] - rows[read, START], rows[read, AFTER] - rest)
            if room >= LONGEST_INDEL and homes[node, 0] != NONE:
                firsts[read] = homes[node, 0]
                rows[read, BEFORE] += homes[node, 1]
                rows[read, AFTER] += homes[node, 2]
        step += rows[read, STEPS]


@kernel
def _keep_differences(differences: Ints, firsts: Ints) -> int:
    """Move to the front those of the reads that have a first node, and count them."""
    count = 0
    for row in range(len(differences)):
        for column in (READ, PLACE, CHANGE):
            differences[count, column] = differences[row, column]
        count += firsts[differences[row, READ]] != NONE
    return count
