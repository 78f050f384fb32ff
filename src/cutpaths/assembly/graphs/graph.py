"""The two-stranded graph of an assembly."""

from __future__ import annotations

import re
from collections.abc import Iterable
from copy import copy

import numpy as np

from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.stranded import Segments, Stranded
from cutpaths.base.arrays import NONE, Flags, flags, frozen, ints, offsets_of
from cutpaths.base.errors import InputError, counted, quoted
from cutpaths.theory.values.graph import Graph


class AssemblyGraph(Graph):
    """A `Graph` with two nodes for each segment, named like ``12+`` and ``12-``.

    Node ``2 * s`` is segment ``s`` forward and node ``2 * s + 1`` its reverse
    complement. Each link is an arc, and so is its twin on the other strand. Get
    one from `read_graph` or `build_graph`. In a de Bruijn graph, a segment that is
    its own reverse complement has all its arcs at its forward node.

    Attributes
    ----------
    segments : sequence of str
        The segments' names.
    lengths : int64 array
        Their lengths, or -1 where unknown.
    depths : float array
        Their mean depths, or NaN.
    link_count : int
        The number of links, counting a link and its twin once.
    """

    def __init__(
        self,
        segments: Segments,
        links: Links,
        notes: Iterable[str] = (),
        flaw: InputError | None = None,
        palindromes: Flags | None = None,
    ) -> None:
        self._network = self._stranded = Stranded(segments, links, flaw, palindromes)
        self.names, self.notes = self._network.names, tuple(notes)
        self.segments, self.link_count = segments.names, len(links.tails)
        self.lengths, self.depths = frozen(segments.lengths), frozen(segments.depths)

    def sequence(self, node: str) -> str:
        """The bases of one node, such as ``"12-"``, in upper case."""
        return self._stranded.strands()[int(self._stranded.numbers_of([node])[0])]

    def with_min_depth(self, depth: float) -> AssemblyGraph:
        """The graph without the segments of lower depth, or paths. Unknown depths stay."""
        unknown = np.isnan(self.depths)
        if len(unknown) and unknown.all():
            raise InputError("the graph records no depths to drop segments by")
        kept = unknown | (self.depths >= depth)
        nodes = np.repeat(kept, 2)
        numbers = ints(offsets_of(nodes))
        names, lengths, depths, strands, ends = self._stranded.segments
        strands = None if strands is None else strands.take(nodes)
        links = self._stranded.links.select(
            nodes[self._stranded.links.tails] & nodes[self._stranded.links.heads]
        )
        linked = flags(len(kept), np.append(links.tails, links.heads) >> 1)
        note = f"dropped {counted(int((~kept).sum()), 'segment')} of depth below {depth:g}"
        if unknown.any():
            note += f"; kept {unknown.sum():,} of unknown depth"
        result = AssemblyGraph(
            Segments(names.take(kept), lengths[kept], depths[kept], strands, ends[nodes]),
            links._replace(tails=numbers[links.tails], heads=numbers[links.heads]),
            [*self.notes, note],
            self._stranded.flaw,
            (self._stranded.palindromes & linked)[kept],
        )
        path_ends = self._stranded.path_ends
        stranded_of(result).path_ends = numbers[path_ends[nodes[path_ends]]]
        stranded_of(result).no_sequences = self._stranded.no_sequences
        return result

    def with_path_ends(self) -> AssemblyGraph:
        """The graph in which molecules also end where its file's paths end or have a gap.

        That suits paths that are whole molecules, such as haplotypes.
        """
        ends, count = self._stranded.segments.ends.copy(), 0
        for path in self._stranded.paths:
            nodes, count = path.nodes if path.circular else np.append(path.nodes, NONE), count + 1
            ends[nodes[(nodes != NONE) & (np.roll(nodes, -1) == NONE)]] = True
            ends[nodes[(nodes != NONE) & (np.roll(nodes, 1) == NONE)] ^ 1] = True
        if not count:
            raise InputError("the graph has no paths whose ends could be molecule ends")
        result, stranded = copy(self), copy(self._stranded)
        stranded.segments, stranded.path_ends = stranded.segments._replace(ends=ends), ints([])
        result._network = result._stranded = stranded
        result.notes += (f"molecules also end at the ends of {counted(count, 'path')}",)
        return result

    def __repr__(self) -> str:
        return f"<AssemblyGraph of {len(self.segments)} segments and {self.link_count} links>"


def stranded_of(graph: AssemblyGraph) -> Stranded:
    """The arrays behind an assembly graph."""
    return graph._stranded


def oriented_names(words: Iterable[str], graph: Stranded) -> list[str]:
    """Node names for a walk written as ``12+ 7-``, ``12+,7-`` or ``>12<7``."""
    names = []
    for word in words:
        if word in graph.numbers:
            names.append(word)
        elif word.startswith((">", "<")):
            steps = re.findall(r"([><])([^><]*)", word)
            names += [name + ("+" if arrow == ">" else "-") for arrow, name in steps]
        elif f"{word}+" in graph.numbers:
            raise InputError(f"segment {quoted(word)} needs a strand: add + or - to its name")
        else:
            names += filter(None, re.split(r"(?<=[+-]),", word))
    return names
