"""Read a list of the nodes at which molecules start or end."""

from __future__ import annotations

import re

from cutpaths.assembly.graphs.stranded import Stranded
from cutpaths.base.errors import quoted
from cutpaths.formats.streams.source import File, Source
from cutpaths.theory.digraph.network import Network


def read_ends(file: File, graph: Network) -> tuple[list[str], list[str]]:
    """The starts and the ends. A line is ``start NODE``, ``end NODE``, or ``NODE`` for both.

    A segment without a strand stands for both of its nodes.
    """
    source = Source(file)
    lines = source.filled_lines()
    starts: list[str] = []
    ends: list[str] = []
    for row, line in enumerate(lines):
        if line.startswith("#") and not _nodes(line, graph):
            continue
        match = None if _nodes(line, graph) else re.fullmatch(r"(?i)(start|end)[\s,;]+(.+)", line)
        role, name = (match[1].lower(), match[2]) if match else ("", line)
        if not (nodes := _nodes(name, graph)):
            raise source.error_at(lines, row, f"the graph has no node {quoted(name)}")
        starts += nodes * (role != "end")
        ends += nodes * (role != "start")
    return starts, ends


def _nodes(name: str, graph: Network) -> list[str]:
    if name in graph.numbers:
        return [name]
    if not isinstance(graph, Stranded):
        return []
    options = {">": [name[1:] + "+"], "<": [name[1:] + "-"]}.get(name[0], [name + "+", name + "-"])
    return [node for node in options if node in graph.numbers]
