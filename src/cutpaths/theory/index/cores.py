"""The maximal cores by the index, searching again from a better root where it must."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Flags, flags, ints, offsets_of
from cutpaths.theory.digraph.cores import Cores, joined, undivided
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.index.extension import grow_cores


def maximal_cores(model: Model, cover_arcs: bool, multi: bool) -> Cores:
    """The maximal safe or multi-safe cores of `model`."""
    cores, blind = grow_cores(model, cover_arcs, multi)
    if not blind.any():
        return cores
    graph = model.graph
    components = np.cumsum(graph.parent < 0) - 1
    redone = flags(len(model.roots), components[blind])[components]
    arcs = ints(np.flatnonzero(redone[graph.tails]))
    numbers = offsets_of(redone)
    part = Model(
        ints(numbers[graph.tails[arcs]]), ints(numbers[graph.heads[arcs]]), int(numbers[-1])
    )
    if cover_arcs:
        # Every node can be inside a core, as in a figure of eight; the middle of an arc serves.
        subdivided = part.subdivided()
        found = undivided(_rerooted_cores(subdivided), part, subdivided)
    else:
        found = _rerooted_cores(part)
    kept = ~redone[graph.tails[cores.chain[cores.start]]]
    return joined(
        Cores(cores.chain, cores.start[kept], cores.stop[kept]),
        found._replace(chain=arcs[part.graph.arc_ids[found.chain]]),
    )


def _inner_nodes(model: Model) -> Flags:
    """Whether each node is an inner node of a safe core."""
    cores, _ = grow_cores(model, cover_arcs=False, multi=False)
    return flags(len(model.graph.parent), model.graph.heads[cores.chain[cores.covered(trim=1)]])


def _rerooted_cores(model: Model) -> Cores:
    """The multi-safe cores under node covering, from roots that are inside no safe core."""
    graph = model.graph
    roots = ints(np.flatnonzero(~_inner_nodes(model)))
    rerooted = Model(graph.tails, graph.heads, len(graph.parent), roots)
    cores, blind = grow_cores(rerooted, cover_arcs=False, multi=True)
    if blind.any():
        # No graph without such a root is known, but none is proved impossible.
        from cutpaths.theory.remainder import enumeration

        return enumeration.maximal_cores(model, cover_arcs=False, multi=True)
    return cores._replace(chain=rerooted.graph.arc_ids[cores.chain])
