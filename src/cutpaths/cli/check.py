"""``cutpaths check``."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph, oriented_names, stranded_of
from cutpaths.base.errors import counted
from cutpaths.cli import inputs
from cutpaths.cli.display import Display
from cutpaths.formats.streams.fields import json_chunks
from cutpaths.formats.streams.output import require_writable, write_whole
from cutpaths.formats.streams.source import Source
from cutpaths.pictures.remainder import picture, picture_format
from cutpaths.theory.questions.definitions import RemainderStructure
from cutpaths.theory.questions.verification import Verdict, Verification, remainder_of, verify
from cutpaths.theory.values.graph import Graph
from cutpaths.theory.values.route import Route

_SHOWN_NODES = 16
_QUESTIONS = {"cut_path": "Cut path", "safe": "Safe", "multi_safe": "Multi-safe"}


def run(options: Namespace, display: Display) -> None:
    """Answer the three questions about one walk. The exit code is 0 whatever the answers."""
    require_writable([options.output, options.draw], [options.graph, options.ends])
    format = picture_format(options.draw) if options.draw else None
    graph = inputs.load_graph(Source(options.graph), options)
    walk = (
        oriented_names(options.nodes, stranded_of(graph))
        if isinstance(graph, AssemblyGraph)
        else options.nodes
    )
    starts, ends = inputs.load_ends(graph, options)
    result = verify(graph, walk, options.cover, arcs=options.arc_numbers, starts=starts, ends=ends)
    parts = None
    if result.walk.arcs:
        members = map(np.flatnonzero, remainder_of(result))
        parts = dict(zip(RemainderStructure._fields, members, strict=True))
    cover = result.avoiding_cover() if options.counterexample else None
    if options.json:
        answer = json_chunks(_as_data(graph, result, options.cover, parts, cover))
    else:
        answer = [f"{line}\n".encode() for line in _as_words(graph, result, parts, cover)]
    outputs = [(options.output, answer)]
    if format:
        outputs.append((options.draw, [picture(result, format)]))
    display.notes(graph.notes)
    display.finish()
    write_whole(*outputs)


def _as_data(
    graph: Graph,
    result: Verification,
    cover: str,
    parts: dict[str, Any] | None,
    counterexample: tuple[Route, ...] | None,
) -> dict[str, Any]:
    verdicts: dict[str, Verdict] = {name: getattr(result, name) for name in _QUESTIONS}
    certificates = {
        name: {
            "reason": verdict.reason,
            "nodes": verdict.nodes,
            "arcs": verdict.arcs,
            "detour": [route._asdict() for route in verdict.detour],
        }
        for name, verdict in verdicts.items()
    }
    return {
        "format_version": 1,
        "walk": result.walk.nodes,
        "arcs": result.walk.arcs,
        "cover": cover,
        **{name: verdict.holds for name, verdict in verdicts.items()},
        "core": result.core.nodes,
        "certificates": certificates,
        "remainder_structure": parts
        and {name: [graph.names[node] for node in nodes.tolist()] for name, nodes in parts.items()},
        "avoiding_cover": counterexample and [route._asdict() for route in counterexample],
    }


def _as_words(
    graph: Graph,
    result: Verification,
    parts: dict[str, Any] | None,
    counterexample: tuple[Route, ...] | None,
) -> Iterable[str]:
    yield f"Walk: {_brief(result.walk.nodes)}"
    if result.core.arcs != result.walk.arcs:
        yield f"Core: {_brief(result.core.nodes)}"
    for name, question in _QUESTIONS.items():
        verdict: Verdict = getattr(result, name)
        yield f"{question}: {'yes' if verdict else 'no'}, as {verdict.reason}."
        if verdict and name != "cut_path":
            items = [f"node {node}" for node in verdict.nodes] + [
                f"arc {arc} ({graph.names[graph.tails[arc]]} to {graph.names[graph.heads[arc]]})"
                for arc in verdict.arcs
            ]
            yield f"  Every molecule or closed walk through {' and '.join(items)} contains it."
        if verdict.detour and name != "multi_safe":
            pieces = (_detour(route, result) for route in verdict.detour)
            yield "  Detour: " + ", where a molecule may end; another may start as ".join(pieces)
    if parts:
        sizes = ", ".join(f"{name} {counted(len(nodes), 'node')}" for name, nodes in parts.items())
        yield f"Remainder structure: {sizes}."
    if counterexample:
        yield "These walks cover the graph and avoid it:"
        for route in counterexample:
            yield f"  {'closed' if route.closed else 'linear'}: {' '.join(map(str, route.nodes))}"


def _detour(route: Route, result: Verification) -> str:
    others = [arc for arc in route.arcs if arc not in result.walk.arcs]
    if not others or route.nodes not in (result.walk.nodes, result.core.nodes):
        return _brief(route.nodes)
    return f"{_brief(route.nodes)}, by the parallel arc {others[0]}"


def _brief(nodes: Sequence[Hashable]) -> str:
    names, half = [str(node) for node in nodes], _SHOWN_NODES // 2
    if len(names) > _SHOWN_NODES + 1:
        names[half:-half] = [f"... ({len(names) - _SHOWN_NODES:,} more) ..."]
    return " ".join(names)
