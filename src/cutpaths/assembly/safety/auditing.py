"""Which joins in an assembler's paths the graph forces, and which the assembler chose."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, overload

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph, NamedPath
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
from cutpaths.base.choices import COVERS
from cutpaths.base.errors import InputError, quoted, require_choice
from cutpaths.base.literals import Cover
from cutpaths.base.text import Text, concatenate
from cutpaths.formats.assemblies.paths import read_paths
from cutpaths.formats.streams.source import File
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
        self.graph, self._kind, self._cover = graph, kind, cover
        self._names = [path.name for path in paths]
        self._model = covering_model(graph, starts, ends)
        steps = np.concatenate([path.nodes for path in paths])
        real = steps != NONE
        offsets = offsets_of(real)[offsets_of(longs([len(path.nodes) for path in paths]))]
        nodes, self._before_gap = steps[real], ~np.roll(real, -1)[real]
        arcs = graph._arcs_between(nodes, np.roll(nodes, -1))[0]
        arcs[self._before_gap | flags(len(nodes), offsets[1:] - 1)] = NONE
        self._steps = Spelling(nodes, arcs, offsets)

        # Each step's place in its path, in bases.
        sizes = graph.lengths[nodes >> 1]
        places = offsets_of(sizes - graph._trims[arcs])
        self.lengths: Longs = frozen(np.diff(places[offsets]))
        self._begins = places[:-1] - np.repeat(places[offsets[:-1]], np.diff(offsets))
        self._finishes = self._begins + sizes

        # Each piece's steps, and each path's pieces.
        table = CoreTable(self._model, cores_of(self._model, kind, cover), cover == "arcs")
        self._starts, self._stops = table.pieces(arcs)
        self._first_piece = np.searchsorted(self._starts, offsets)
        self.safe: Flags = frozen(np.diff(self._first_piece) == 1)

    def __len__(self) -> int:
        return len(self._names)

    @overload
    def __getitem__(self, index: int) -> PathAudit: ...
    @overload
    def __getitem__(self, index: slice) -> list[PathAudit]: ...
    def __getitem__(self, index: int | slice) -> PathAudit | list[PathAudit]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        index = range(len(self))[index]
        part = slice(*self._first_piece[index : index + 2])
        spans = list(zip(self._starts[part].tolist(), self._stops[part].tolist(), strict=True))
        pieces = tuple(self._piece(start, stop) for start, stop in spans)
        breaks = tuple(self._break(stop - 1, start) for (_, stop), (start, _) in pairwise(spans))
        return PathAudit(self._names[index], not breaks, int(self.lengths[index]), pieces, breaks)

    def __repr__(self) -> str:
        return f"<Audit of {len(self)} paths, {self.safe.sum()} of them {self._kind}>"

    def _piece(self, start: int, stop: int) -> Piece:
        walk = tuple(self.graph.names[node] for node in self._steps.nodes[start:stop].tolist())
        return Piece(int(self._begins[start]), int(self._finishes[stop - 1]), walk)

    def _break(self, last: int, next_start: int) -> Break:
        names, graph = self.graph.names, self._model.graph
        node, chosen = self._steps.nodes[last : last + 2].tolist()
        span = int(self._begins[next_start]), int(self._finishes[last])
        if self._steps.arcs[last] == NONE:
            cause = "gap" if self._before_gap[last] else "no link"
            return Break(*span, cause, names[node], names[chosen], (), False)
        split = graph.numbers[node]
        onward = graph.node_ids[graph.heads[graph.first_out[split] : graph.first_out[split + 1]]]
        others = sorted(set(onward.tolist()) - {chosen})
        competing = tuple(names[other] for other in others if other < len(names))
        return Break(
            *span, "choice", names[node], names[chosen], competing, len(others) > len(competing)
        )

    def _piece_lengths(self) -> Longs:
        return self._finishes[self._stops - 1] - self._begins[self._starts]

    def _piece_batches(self) -> Iterator[Batch]:
        """The pieces as contigs, named ``path:start-end``."""
        paths = np.repeat(np.arange(len(self)), np.diff(self._first_piece))
        names = Text.of("_".join(name.split()) for name in self._names)
        lengths = self._piece_lengths()
        for part in contig_parts(lengths, self._stops - self._starts):
            kept = part.start + np.flatnonzero(lengths[part])
            starts, stops = self._starts[kept], self._stops[kept]
            steps, offsets = ranges(starts, stops - starts), offsets_of(stops - starts)
            span = map(Text.of_numbers, (self._begins[starts], self._finishes[stops - 1]))
            yield Batch(
                self.graph,
                concatenate(names.take(paths[kept]), b":", next(span), b"-", next(span)),
                lengths[kept],
                np.full(len(kept), np.nan),
                flags(len(kept)),
                Spelling(self._steps.nodes[steps], self._steps.arcs[steps], offsets),
            )


def audit(
    graph: AssemblyGraph,
    paths: File | Mapping[str, Iterable[str]] | None = None,
    kind: Literal["multi-safe", "safe"] = "multi-safe",
    cover: Cover = "nodes",
    *,
    starts: Iterable[str] = (),
    ends: Iterable[str] = (),
) -> Audit:
    """Cut each path into its maximal safe pieces, in time linear in the paths after the index.

    A join that the graph does not force need not be wrong: assemblers know more.

    Parameters
    ----------
    graph : AssemblyGraph
    paths : file or mapping, optional
        A GAF, GFA or SPAdes ``contigs.paths`` file, or each path's node names by
        its name. By default, the P and W lines of the graph's own file.
    kind, cover, starts, ends
        As for `contigs`.
    """
    require_choice("kind", kind, ("multi-safe", "safe"))
    require_choice("cover", cover, COVERS)
    if not isinstance(graph, AssemblyGraph):
        raise InputError("an audit needs an assembly graph: GFA, FASTG or unitigs")
    graph._require_lengths()
    if isinstance(paths, Mapping):
        named = [NamedPath(name, graph._numbers_of(walk)) for name, walk in paths.items()]
    else:
        named = list(graph._paths) if paths is None else read_paths(paths, graph.segments)
    if not named:
        raise InputError("the graph has no P or W lines; give the paths in a second file")
    for name, nodes in named:
        if not len(nodes):
            raise InputError(f"path {quoted(name)} has no steps")
    return Audit(graph, named, kind, cover, starts, ends)
