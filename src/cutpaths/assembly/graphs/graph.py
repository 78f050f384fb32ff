"""The two-stranded graph of an assembly."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.strands import signed_names
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, flags, frozen, ints, offsets_of
from cutpaths.base.errors import InputError, counted, quoted
from cutpaths.base.text import Text
from cutpaths.theory.values.graph import Graph


class Segments(NamedTuple):
    """The columns that describe segments."""

    names: Text
    lengths: Longs  # null where unknown
    depths: Floats  # NaN where unknown
    strands: Text | None  # the sequence of each node, if every segment has one
    ends: Flags  # for each node, whether a molecule is known to end with it


class NamedPath(NamedTuple):
    """An assembler's path. A gap is a null among its nodes."""

    name: str
    nodes: Ints


class AssemblyGraph(Graph):
    """A `Graph` with two nodes for each segment, named like ``12+`` and ``12-``.

    Node ``2 * s`` is segment ``s`` forward and node ``2 * s + 1`` its reverse
    complement. Each link is an arc, and so is its twin on the other strand. Get
    one from `read_graph` or `build_graph`.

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
    ) -> None:
        arcs = links.followed_by(links.twins().select(links.tails != links.heads ^ 1))
        super().__init__(arcs.tails, arcs.heads, signed_names(segments.names), notes)
        self.segments, self.lengths, self.depths = (
            segments.names,
            frozen(segments.lengths),
            frozen(segments.depths),
        )
        self.link_count = len(links.tails)
        self._columns, self._links = segments, links
        self._trims = np.append(arcs.head_overlaps, 0)  # by arc; the last entry is the null arc's
        self._flaw = flaw  # why walks have no length in bases
        self._no_sequences = InputError("the graph has no sequences")
        self._paths: Iterable[NamedPath] = ()

    def sequence(self, node: str) -> str:
        """The bases of one node, such as ``"12-"``, in upper case."""
        return self._strands()[int(self._numbers_of([node])[0])]

    def with_min_depth(self, depth: float) -> AssemblyGraph:
        """The graph without the segments of lower depth, or paths. Unknown depths stay."""
        unknown = np.isnan(self.depths)
        if len(unknown) and unknown.all():
            raise InputError("the graph records no depths to drop segments by")
        kept = unknown | (self.depths >= depth)
        nodes = np.repeat(kept, 2)
        numbers = ints(offsets_of(nodes))
        names, lengths, depths, strands, ends = self._columns
        strands = None if strands is None else strands.take(nodes)
        links = self._links.select(nodes[self._links.tails] & nodes[self._links.heads])
        note = f"dropped {counted(int((~kept).sum()), 'segment')} of depth below {depth:g}"
        if unknown.any():
            note += f"; kept {unknown.sum():,} of unknown depth"
        result = AssemblyGraph(
            Segments(names.take(kept), lengths[kept], depths[kept], strands, ends[nodes]),
            links._replace(tails=numbers[links.tails], heads=numbers[links.heads]),
            [*self.notes, note],
            self._flaw,
        )
        result._no_sequences = self._no_sequences
        return result

    def __repr__(self) -> str:
        return f"<AssemblyGraph of {len(self.segments)} segments and {self.link_count} links>"

    def _strands(self) -> Text:
        if self._columns.strands is None:
            raise self._no_sequences
        return self._columns.strands

    def _require_lengths(self) -> None:
        if self._flaw is not None:
            raise self._flaw
        if NONE in self.lengths:
            name = self.segments[int(self.lengths.argmin())]
            raise InputError(f"segment {quoted(name)} has neither a sequence nor a length")

    def _dead_ends(self) -> int:
        """The number of segment ends without a link."""
        return int((~flags(self.node_count, self._tails)).sum())

    def _molecule_ends(
        self, starts: Iterable[Hashable], ends: Iterable[Hashable]
    ) -> tuple[Ints, Ints]:
        # A molecule that starts with a node ends, on its other strand, with the node's reverse.
        firsts, lasts = super()._molecule_ends(starts, ends)
        lasts = np.append(ints(np.flatnonzero(self._columns.ends)), lasts)
        return np.append(firsts, lasts ^ 1), np.append(lasts, firsts ^ 1)


def oriented_names(words: Iterable[str], graph: AssemblyGraph) -> list[str]:
    """Node names for a walk written as ``12+ 7-``, ``12+,7-`` or ``>12<7``."""
    names = []
    for word in words:
        if word in graph._numbers:
            names.append(word)
        elif word.startswith((">", "<")):
            steps = re.findall(r"([><])([^><]*)", word)
            names += [name + ("+" if arrow == ">" else "-") for arrow, name in steps]
        elif f"{word}+" in graph._numbers:
            raise InputError(f"segment {quoted(word)} needs a strand: add + or - to its name")
        else:
            names += filter(None, re.split(r"(?<=[+-]),", word))
    return names
