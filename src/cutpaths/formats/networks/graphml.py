"""Read GraphML."""

from __future__ import annotations

from xml.parsers import expat

from cutpaths.base.errors import counted, quoted
from cutpaths.formats.streams.source import Source
from cutpaths.theory.values.graph import Graph

_DIRECTED = {
    "directed": True,
    "true": True,
    "1": True,
    "undirected": False,
    "false": False,
    "0": False,
}


def read_graphml(source: Source) -> Graph:
    """The one graph of the file, with its nodes named by their ids."""
    source.lines()
    text = source.data.lstrip()  # nothing may come before an XML declaration
    blank_lines = source.data.count(b"\n", 0, len(source.data) - len(text))
    parser = expat.ParserCreate("utf-8", " ")
    nodes: dict[str, None] = {}
    edges: list[tuple[str, str, bool, int]] = []
    defaults: list[bool] = []  # for each open graph element, whether its edges are directed
    graphs = root_line = 0

    def here() -> int:
        return blank_lines + parser.CurrentLineNumber

    def refuse(cause: str) -> None:
        raise source.error(here(), cause)

    def is_directed(attributes: dict[str, str], name: str, default: bool) -> bool:
        value = attributes.get(name, str(default))
        if value.strip().lower() not in _DIRECTED:
            refuse(f"{name} is {quoted(value)}, which says neither directed nor undirected")
        return _DIRECTED[value.strip().lower()]

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal graphs, root_line
        tag, root_line = _own_name(tag), root_line or here()
        for needed in {"node": ["id"], "edge": ["source", "target"]}.get(tag, []):
            if needed not in attributes or not defaults:
                refuse(f"<{tag}> needs the attribute {needed}, and a <graph> around it")
        if tag == "graph":
            graphs += not defaults
            defaults.append(is_directed(attributes, "edgedefault", True))
        elif tag == "node":
            nodes[attributes["id"]] = None
        elif tag == "edge":
            directed = is_directed(attributes, "directed", defaults[-1])
            edges.append((attributes["source"], attributes["target"], directed, here()))
        if tag == "hyperedge" or graphs > 1:
            refuse("only one graph, without hyperedges, can be read")

    def end(tag: str) -> None:
        if _own_name(tag) == "graph":
            defaults.pop()

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = lambda *_: refuse("entity declarations are not read")
    try:
        parser.Parse(text, True)
    except expat.ExpatError as failure:
        raise source.error(
            blank_lines + failure.lineno, f"bad XML: {expat.ErrorString(failure.code)}"
        ) from None
    if not nodes:
        raise source.error(edges[0][3] if edges else root_line, "the file has no GraphML nodes")
    for *ends, _, line in edges:
        for name in ends:
            if name not in nodes:
                raise source.error(line, f"an edge names node {quoted(name)}, which is not defined")
    backward = [(head, tail) for tail, head, directed, _ in edges if not directed and tail != head]
    if backward:
        source.notes.append(f"{counted(len(backward), 'undirected edge')}: each is an arc each way")
    graph = Graph.from_arcs([edge[:2] for edge in edges] + backward, nodes=nodes)
    graph.notes = tuple(source.notes)
    return graph


def _own_name(tag: str) -> str:
    """The name of a GraphML element; nothing for those of other namespaces."""
    namespace, _, name = tag.rpartition(" ")
    return name if not namespace or "graphdrawing" in namespace else ""
