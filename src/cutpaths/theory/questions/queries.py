"""Many questions about one graph, each answered in time proportional to its walk."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, flags, ints
from cutpaths.base.choices import COVERS
from cutpaths.base.errors import require_choice
from cutpaths.base.literals import Cover, Kind
from cutpaths.theory.digraph.model import component_model, covering_model
from cutpaths.theory.digraph.network import Network
from cutpaths.theory.digraph.univocal import unitig_ends
from cutpaths.theory.index.cut_paths import is_bypassed
from cutpaths.theory.index.pieces import CoreTable
from cutpaths.theory.questions.enumeration import cores_of
from cutpaths.theory.values.graph import as_network
from cutpaths.theory.values.route import resolve


class Index:
    """Answers `is_cut_path`, `is_safe` and `is_multi_safe` for many walks of one graph.

    The first question of each kind takes O(m log n) time. The parameters are
    those of `maximal_safe_walks`.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> index = Index(Graph.from_arcs(["ab", "ba", "bc", "cb", "cd", "dc"]))
    >>> index.is_cut_path("abc"), index.is_safe("abc"), index.is_multi_safe("abc")
    (True, True, False)
    """

    def __init__(
        self,
        graph: Any,
        cover: Cover = "nodes",
        *,
        starts: Iterable[Hashable] = (),
        ends: Iterable[Hashable] = (),
    ) -> None:
        require_choice("cover", cover, COVERS)
        self._graph: Network = as_network(graph)
        self._cover = cover
        self._model = covering_model(self._graph, starts, ends)
        self._tables: dict[Kind, CoreTable] = {}

    def is_safe(self, walk: Iterable[Hashable], *, arcs: Sequence[int] | None = None) -> bool:
        """Whether every closed walk that covers the graph contains this one."""
        return self._holds("safe", walk, arcs)

    def is_multi_safe(self, walk: Iterable[Hashable], *, arcs: Sequence[int] | None = None) -> bool:
        """Whether every set of closed walks that covers the graph contains this one."""
        return self._holds("multi-safe", walk, arcs)

    def is_cut_path(self, walk: Iterable[Hashable], *, arcs: Sequence[int] | None = None) -> bool:
        """Whether the walk stays in a strong component and is in every walk between its ends."""
        nodes, found = resolve(self._graph, walk, arcs)
        table, inside, bypassed = self._cut_path_tables
        found = inside[found]
        if (
            NONE in found
            or len(set(nodes.tolist())) < len(nodes)
            or not _is_one_piece(table, found)
        ):
            return False
        # An arc into a bypassed unitig and any later arc into a join have it between them.
        entries = np.flatnonzero(bypassed[nodes[1:]])
        return not len(entries) or not table.enters_join[found[entries[0] :]].any()

    def _holds(self, kind: Kind, walk: Iterable[Hashable], arcs: Sequence[int] | None) -> bool:
        steps = resolve(self._graph, walk, arcs, self._cover == "arcs")
        return _is_one_piece(self._table(kind), steps.arcs)

    def _table(self, kind: Kind) -> CoreTable:
        if kind not in self._tables:
            cores = cores_of(self._model, kind, self._cover)
            self._tables[kind] = CoreTable(self._model, cores, self._cover == "arcs")
        return self._tables[kind]

    @cached_property
    def _cut_path_tables(self) -> tuple[CoreTable, Ints, Flags]:
        """The components' safe cores, each arc's id there, and where bypassed unitigs start."""
        model, kept = component_model(self._graph)
        inside = np.full(self._graph.arc_count, NONE, np.int32)
        inside[kept] = np.arange(len(kept))
        firsts, lasts, _ = unitig_ends(model.graph, NONE)
        bypassed = model.graph.node_ids[firsts[is_bypassed(model, firsts, lasts)]]
        table = CoreTable(model, cores_of(model, "safe", "nodes"), cover_arcs=False)
        return table, inside, flags(self._graph.node_count, bypassed)


def _is_one_piece(table: CoreTable, arcs: Ints) -> bool:
    return len(table.pieces(ints(np.append(arcs, NONE)))[0]) == 1
