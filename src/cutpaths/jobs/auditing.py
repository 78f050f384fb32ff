"""From a graph and a file of paths to their audit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.assembly.graphs.stranded import NamedPath
from cutpaths.assembly.safety.auditing import Audit
from cutpaths.base.choices import COVERS
from cutpaths.base.errors import InputError, quoted, require_choice
from cutpaths.base.literals import Cover
from cutpaths.formats.assemblies.paths import read_paths
from cutpaths.formats.streams.source import File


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
        GAF, GFA, or the paths that SPAdes, Flye, Verkko or SPAligner write; or each
        path's node names by its name. By default, the paths of the graph's own file.
    kind, cover, starts, ends
        As for `contigs`.
    """
    require_choice("kind", kind, ("multi-safe", "safe"))
    require_choice("cover", cover, COVERS)
    if not isinstance(graph, AssemblyGraph):
        raise InputError("an audit needs an assembly graph: GFA, FASTG or unitigs")
    stranded = stranded_of(graph)
    stranded.require_lengths()
    notes: list[str] = []
    if isinstance(paths, Mapping):
        named = [NamedPath(name, stranded.numbers_of(walk)) for name, walk in paths.items()]
    elif paths is None:
        named = list(stranded.paths)
    else:
        named, notes = read_paths(paths, stranded)
    if not named:
        raise InputError("the graph has no P or W lines, nor O; give the paths in a second file")
    for path in named:
        if not len(path.nodes):
            raise InputError(f"path {quoted(path.name)} has no steps")
    return Audit(graph, named, kind, cover, starts, ends, notes)
