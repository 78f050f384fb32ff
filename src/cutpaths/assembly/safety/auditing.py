"""Which joins in an assembler's paths the graph forces, and which the assembler chose."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, overload

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.assembly.graphs.stranded import NamedPath, Stranded
from cutpaths.assembly.safety.contigs import Batch, contig_parts
from cutpaths.base.arrays import (
    NONE,
    Flags,
    Longs,
    flags,
    frozen,
    longs,
    offsets_of,
    ranges,
)
from cutpaths.base.literals import Cover, Kind
from cutpaths.base.text import Text, concatenate
from cutpaths.theory.digraph.model import covering_model
from cutpaths.theory.index.pieces import CoreTable
from cutpaths.theory.questions.enumeration import cores_of
from cutpaths.theory.values.walks import Spelling

NOT_WRONG = (
    "A join that the graph does not force need not be wrong: "
    "assemblers also use read pairs, long reads and depth."
)


class Piece(NamedTuple):
    """A maximal safe piece: bases `start` to `end` of its path, counted from 0."""

    start: int
    end: int
    walk: tuple[str, ...]


class Break(NamedTuple):
    """The place between two pieces: the bases that they share, often a repeat.

    The first piece ends with node `last`, and the path goes on to `chosen`. The
    `cause` is ``"choice"``, where `competing` lists the other ways on from `last`
    and `may_end` says if a molecule may end there; or ``"gap"``; or ``"no link"``.
    """

    start: int
    end: int
    cause: str
    last: str
    chosen: str
    competing: tuple[str, ...]
    may_end: bool


class PathAudit(NamedTuple):
    """One path. It is `safe` if it is one piece. A gap adds nothing to its `length`."""

    name: str
    safe: bool
    length: int
    pieces: tuple[Piece, ...]
    breaks: tuple[Break, ...]


class Audit(Sequence[PathAudit]):
    """A sequence of `PathAudit`, in the order of the paths.

    Attributes
    ----------
    graph : AssemblyGraph
    safe : bool array
        Whether each path is safe.
    lengths : int64 array
        Each path's length in bases.
    """

    def __init__(
        self,
        graph: AssemblyGraph,
        paths: list[NamedPath],
        kind: Literal["multi-safe", "safe"],
        cover: Cover,
        starts: Iterable[str],
        ends: Iterable[str],
    ) -> None:
        self._pieces = Pieces(stranded_of(graph), paths, kind, cover, starts, ends)
        self.graph, self.lengths, self.safe = graph, self._pieces.lengths, self._pieces.safe

    def __len__(self) -> int:
        return len(self.lengths)

    @overload
    def __getitem__(self, index: int) -> PathAudit: ...
    @overload
    def __getitem__(self, index: slice) -> list[PathAudit]: ...
    def __getitem__(self, index: int | slice) -> PathAudit | list[PathAudit]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        return self._pieces.path(range(len(self))[index])

    def __repr__(self) -> str:
        return f"<Audit of {len(self)} paths, {self.safe.sum()} of them {self._pieces.kind}>"


def pieces_of(audit: Audit) -> Pieces:
    """The arrays behind an audit."""
    return audit._pieces


class Pieces:
    """Paths as flat arrays of steps, and the steps with which each safe piece starts and stops."""

    def __init__(
        self,
        graph: Stranded,
        paths: list[NamedPath],
        kind: Kind,
        cover: Cover,
        *named: Iterable[str],
    ) -> None:
        self.graph, self.kind, self.cover = graph, kind, cover
        self.names = [path.name for path in paths]
        self.model = covering_model(graph, *named)
        steps = np.concatenate([path.nodes for path in paths])
        real = steps != NONE
        offsets = offsets_of(real)[offsets_of(longs([len(path.nodes) for path in paths]))]
        nodes, self._before_gap = steps[real], ~np.roll(real, -1)[real]
        arcs = graph.arcs_between(nodes, np.roll(nodes, -1))[0]
        arcs[self._before_gap | flags(len(nodes), offsets[1:] - 1)] = NONE
        self.steps = Spelling(nodes, arcs, offsets)

        # Each step's place in its path, in bases.
        sizes = graph.segments.lengths[nodes >> 1]
        places = offsets_of(sizes - graph.trims[arcs])
        self.lengths: Longs = frozen(np.diff(places[offsets]))
        self.begins = places[:-1] - np.repeat(places[offsets[:-1]], np.diff(offsets))
        self.finishes = self.begins + sizes

        # Each piece's steps, and each path's pieces.
        table = CoreTable(self.model, cores_of(self.model, kind, cover), cover == "arcs")
        self.starts, self.stops = table.pieces(arcs)
        self.first_piece = np.searchsorted(self.starts, offsets)
        self.safe: Flags = frozen(np.diff(self.first_piece) == 1)

    def path(self, index: int) -> PathAudit:
        """One path, as users get it."""
        part = slice(*self.first_piece[index : index + 2])
        spans = list(zip(self.starts[part].tolist(), self.stops[part].tolist(), strict=True))
        pieces = tuple(self._piece(start, stop) for start, stop in spans)
        breaks = tuple(self._break(stop - 1, start) for (_, stop), (start, _) in pairwise(spans))
        return PathAudit(self.names[index], not breaks, int(self.lengths[index]), pieces, breaks)

    def _piece(self, start: int, stop: int) -> Piece:
        walk = tuple(self.graph.names[node] for node in self.steps.nodes[start:stop].tolist())
        return Piece(int(self.begins[start]), int(self.finishes[stop - 1]), walk)

    def _break(self, last: int, next_start: int) -> Break:
        names, graph = self.graph.names, self.model.graph
        node, chosen = self.steps.nodes[last : last + 2].tolist()
        span = int(self.begins[next_start]), int(self.finishes[last])
        if self.steps.arcs[last] == NONE:
            cause = "gap" if self._before_gap[last] else "no link"
            return Break(*span, cause, names[node], names[chosen], (), False)
        split = graph.numbers[node]
        onward = graph.node_ids[graph.heads[graph.first_out[split] : graph.first_out[split + 1]]]
        others = sorted(set(onward.tolist()) - {chosen})
        competing = tuple(names[other] for other in others if other < len(names))
        return Break(
            *span, "choice", names[node], names[chosen], competing, len(others) > len(competing)
        )

    def piece_lengths(self) -> Longs:
        """The length of each piece in bases."""
        return self.finishes[self.stops - 1] - self.begins[self.starts]

    def piece_batches(self) -> Iterator[Batch]:
        """The pieces as contigs, named ``path:start-end``."""
        paths = np.repeat(np.arange(len(self.names)), np.diff(self.first_piece))
        names = Text.of("_".join(name.split()) for name in self.names)
        lengths = self.piece_lengths()
        for part in contig_parts(lengths, self.stops - self.starts):
            kept = part.start + np.flatnonzero(lengths[part])
            starts, stops = self.starts[kept], self.stops[kept]
            steps, offsets = ranges(starts, stops - starts), offsets_of(stops - starts)
            span = map(Text.of_numbers, (self.begins[starts], self.finishes[stops - 1]))
            yield Batch(
                self.graph,
                concatenate(names.take(paths[kept]), b":", next(span), b"-", next(span)),
                lengths[kept],
                np.full(len(kept), np.nan),
                flags(len(kept)),
                Spelling(self.steps.nodes[steps], self.steps.arcs[steps], offsets),
            )
