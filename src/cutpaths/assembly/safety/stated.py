"""What paths say of themselves, held against the graph: names, overlaps and lengths."""

from __future__ import annotations

from collections import Counter
from copy import copy

import numpy as np

from cutpaths.assembly.graphs.stranded import NamedPath, Stranded
from cutpaths.base.arrays import NONE, Ints, Longs, longs
from cutpaths.base.errors import counted, quoted


def distinct_names(paths: list[NamedPath], notes: list[str]) -> list[str]:
    """The paths' names, a repeated one with ``.2``, ``.3`` and so on. Blanks count as ``_``."""
    keys = ["_".join(path.name.split()) for path in paths]
    taken, seen, names, renamed = set(keys), Counter[str](), [], []
    for path, key in zip(paths, keys, strict=True):
        seen[key] += 1
        if seen[key] == 1:
            names.append(path.name)
            continue
        while f"{key}.{seen[key]}" in taken:
            seen[key] += 1
        names.append(f"{path.name}.{seen[key]}")
        renamed.append(names[-1])
    if renamed:
        what = counted(len(renamed), "path")
        notes.append(f"renamed {what} with the name of an earlier one, as in {quoted(renamed[0])}")
    return names


def with_own_overlaps(
    graph: Stranded, paths: list[NamedPath], arcs: Ints, notes: list[str]
) -> tuple[Stranded, Ints]:
    """The graph and the arcs by which paths are spelled: a step's own overlap gets a new arc."""
    if all(path.overlaps is None for path in paths):
        return graph, arcs
    stated = np.concatenate(
        [
            np.full((path.nodes != NONE).sum(), NONE) if path.overlaps is None else path.overlaps
            for path in paths
        ]
    )
    own = np.flatnonzero((arcs != NONE) & (stated != NONE) & (stated != graph.trims[arcs]))
    lengths = graph.segments.lengths
    room = np.minimum(lengths[graph.tails[arcs[own]] >> 1], lengths[graph.heads[arcs[own]] >> 1])
    if count := int((stated[own] > room).sum()):
        what = counted(count, "step")
        notes.append(f"at {what} a path's overlap is longer than a segment; the link's is used")
    own = own[stated[own] <= room]
    if not len(own):
        return graph, arcs
    notes.append(
        f"at {counted(len(own), 'step')} a path's overlap differs from the link's; "
        "the path's is used for bases and lengths, and the link for what is forced"
    )
    graph, arcs = copy(graph), arcs.copy()
    arcs[own] = graph.arc_count + np.arange(len(own))
    graph.trims = np.concatenate([graph.trims[:-1], stated[own], graph.trims[-1:]])
    return graph, arcs


def check_lengths(paths: list[NamedPath], lengths: Longs, notes: list[str]) -> None:
    """Note the paths whose stated length is not the one that they have in the graph."""
    stated = longs([NONE if NONE in path.nodes else path.length for path in paths])
    if len(wrong := np.flatnonzero((stated != NONE) & (stated != lengths))):
        first = int(wrong[0])
        notes.append(
            f"the stated path length is not the graph's for {counted(len(wrong), 'path')}: "
            f"{quoted(paths[first].name)} says {stated[first]} and has {lengths[first]}; "
            "the paths may have been made on another graph"
        )
