"""``cutpaths build``."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.base.progress import stage
from cutpaths.cli.display import Display
from cutpaths.cli.inputs import introduce
from cutpaths.formats.streams.output import require_writable
from cutpaths.jobs.building import build_graph
from cutpaths.jobs.writing import write_gfa


def run(options: Namespace, display: Display) -> None:
    """Write the graph of the sequences."""
    require_writable([options.output], options.inputs)
    graph = built_graph(options.inputs, options)
    stage("writing the graph")
    if options.output == "-":
        display.finish()
    write_gfa(graph, options.output)
    introduce(graph, display)


def built_graph(files: list[Any], options: Namespace) -> AssemblyGraph:
    """The graph of `files`, of which the first may be open already."""
    settings = {
        name: getattr(options, name) for name in ("min_count", "molecules", "threads", "memory")
    }
    return build_graph(files, 31 if options.k is None else options.k, **settings)
