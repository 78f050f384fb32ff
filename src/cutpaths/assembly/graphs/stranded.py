"""The arrays behind an assembly graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.strands import signed_names
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, flags, ints
from cutpaths.base.errors import InputError, quoted
from cutpaths.base.text import Text
from cutpaths.theory.digraph.network import Network
from cutpaths.theory.digraph.weak import count_weak_components
from cutpaths.theory.values.walks import Speller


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
    circular: bool = False  # whether a step leads from its last node to its first
    overlaps: Longs | None = None  # how much of the next node each step overlaps, where it says
    length: int = NONE  # in bases, where it says


class StablePlaces(NamedTuple):
    """In an rGFA, the sequence that each segment comes from, and its offset there or null."""

    names: Text
    offsets: Longs


class Stranded(Network):
    """A network with two nodes for each segment, and an arc for each link and for its twin."""

    def __init__(
        self,
        segments: Segments,
        links: Links,
        flaw: InputError | None = None,
        palindromes: Flags | None = None,
    ) -> None:
        # A palindrome is one node, its forward one. Its reverse is left without arcs.
        self.palindromes = flags(len(segments.names)) if palindromes is None else palindromes
        tails, heads, tail_overlaps, head_overlaps = links
        twinned = tails != heads ^ 1  # any other link is its own twin
        super().__init__(
            self.folded(np.append(tails, heads[twinned] ^ 1)),
            self.folded(np.append(heads, tails[twinned] ^ 1)),
            signed_names(segments.names),
        )
        self.segments, self.links = segments, links
        # By arc; the last entry is the null arc's.
        self.trims = np.concatenate([head_overlaps, tail_overlaps[twinned], [0]])
        self.flaw = flaw  # why walks have no length in bases
        self.no_sequences = InputError("the graph has no sequences")
        self.paths: Iterable[NamedPath] = ()
        self.stable: StablePlaces | None = None
        self.path_ends = ints([])  # the nodes with which paths end, on either strand

    def folded(self, nodes: Ints) -> Ints:
        """`nodes`, with the forward strand standing for both strands of a palindrome."""
        if not self.palindromes.any():
            return nodes
        return ints(nodes & ~ints(self.palindromes[nodes >> 1]))

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        """The number of each name. A palindrome has two names."""
        nodes = self.folded(ints(np.arange(self.node_count)))
        return dict(zip(self.names, nodes.tolist(), strict=True))

    def without_spare_strands(self, walks: Speller) -> Speller:
        """`walks` without those that are only the unused reverse node of a palindrome."""
        if not self.palindromes.any():
            return walks
        kept = walks.lengths > 1
        nodes = walks.select(~kept).spelling.nodes
        kept[~kept] = self.folded(nodes) == nodes
        return walks.select(kept)

    def strands(self) -> Text:
        """The sequence of each node; an error if any is unknown."""
        if self.segments.strands is None:
            raise self.no_sequences
        return self.segments.strands

    def require_lengths(self) -> None:
        """Refuse a graph whose walks have no length in bases."""
        if self.flaw is not None:
            raise self.flaw
        if NONE in self.segments.lengths:
            name = self.segments.names[int(self.segments.lengths.argmin())]
            raise InputError(f"segment {quoted(name)} has neither a sequence nor a length")

    @cached_property
    def component_count(self) -> int:
        """The number of sets of segments that links connect."""
        tails, heads = self.links.tails >> 1, self.links.heads >> 1
        return count_weak_components(tails, heads, len(self.segments.names))

    def dead_ends(self) -> int:
        """The number of segment ends without a link."""
        return int((~flags(self.node_count, self.tails)).sum() - self.palindromes.sum())

    def molecule_ends(
        self, starts: Iterable[Hashable], ends: Iterable[Hashable]
    ) -> tuple[Ints, Ints]:
        # A molecule that starts with a node ends, on its other strand, with the node's reverse.
        firsts, lasts = super().molecule_ends(starts, ends)
        lasts = np.append(ints(np.flatnonzero(self.segments.ends)), lasts)
        return self.folded(np.append(firsts, lasts ^ 1)), self.folded(np.append(lasts, firsts ^ 1))
