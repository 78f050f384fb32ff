"""Self-contained HTML pages: no scripts, no outside files, and a bounded number of rows."""

from __future__ import annotations

import os
from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np

from cutpaths import __version__
from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.assembly.safety.auditing import NOT_WRONG, Audit, pieces_of
from cutpaths.assembly.safety.contigs import Contigs, ContigTable, e_size, table_of
from cutpaths.assembly.safety.summary import (
    ASSUMPTIONS,
    baseline,
    describe_graph,
    figures,
    guarantee,
    in_words,
)
from cutpaths.base.arrays import Indices, Longs, ranges
from cutpaths.base.errors import are, counted
from cutpaths.base.literals import Cover, Kind
from cutpaths.pictures.charts import base_curves, track

_LISTED_CONTIGS, _LISTED_PATHS, _TRACK_BYTES = 20, 200, 600_000
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff;
       max-width: 920px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; margin-bottom: .1em; overflow-wrap: anywhere }
h2 { font-size: 1.15em; margin-top: 1.7em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #e2e2e2;
         white-space: nowrap }
th:first-child, td:first-child, .text { text-align: left }
td.name { white-space: normal; overflow-wrap: anywhere; font-size: .85em }
.entry { white-space: nowrap; margin-right: 1.2em }
td.text { max-width: 30em; overflow: hidden; text-overflow: ellipsis; font-family: monospace }
svg text { font-size: 13px; fill: #444 }
.quiet { color: #5c5c5c } .caution { background: #fdf2d0; padding: .6em .9em; border-radius: 4px }
.track { width: 400px; height: 18px; display: block } .entry svg { width: 14px; height: 11px }
.whole { fill: #009E73 } .piece { fill: #8cc5ea } .choice { fill: #D55E00 } .gap { fill: #111 }
"""


def contigs_page(files: list[str], found: Contigs, unitigs: ContigTable) -> bytes:
    """The report on a set of contigs."""
    contigs = table_of(found)
    sets = {
        name: (of.lengths, of.longest) for name, of in (("unitigs", unitigs), ("contigs", contigs))
    }
    batch = contigs.batch(slice(0, min(_LISTED_CONTIGS, len(found))))
    columns = (
        batch.names,
        batch.lengths.tolist(),
        batch.depths.tolist(),
        batch.circular,
        batch.walks(),
    )
    rows = [
        _cells(
            name,
            f"{length:,}",
            "" if np.isnan(depth) else f"{depth:.1f}",
            "yes" if circle else "no",
        )
        + f'<td class="text">{escape(walk[:200])}</td>'
        for name, length, depth, circle, walk in zip(*columns, strict=True)
    ]
    body = [
        *_comparison(found.graph, sets),
        *_model(found.graph, contigs.kind, contigs.cover),
        f"<h2>The longest {len(rows)} of {counted(len(found), 'contig')}</h2>",
        _table(_heads("name", "length", "depth", "circular") + '<th class="text">walk</th>', rows),
    ]
    return _page(f"{contigs.kind.capitalize()} contigs", files, found.graph, body)


def audit_page(files: list[str], audit: Audit) -> bytes:
    """The report on an audit."""
    table = pieces_of(audit)
    graph, (nodes, _, offsets) = audit.graph, table.steps
    unitigs, sizes = baseline(table.graph, table.model), table.stops - table.starts
    pieces = table.piece_lengths()
    sets = {
        "unitigs": (unitigs.lengths, unitigs.longest),
        "safe pieces": (
            pieces,
            _longest(graph, nodes[ranges(table.starts, sizes)], pieces, sizes),
        ),
        "paths": (audit.lengths, _longest(graph, nodes, audit.lengths, np.diff(offsets))),
    }
    rows, room = [], _TRACK_BYTES
    for index in np.argsort(-audit.lengths, kind="stable")[:_LISTED_PATHS].tolist():
        path = audit[index]
        rows.append(
            _cells(path.name, f"{path.length:,}", f"{len(path.pieces):,}")
            + f"<td>{track(path)}</td>"
        )
        if (room := room - len(rows[-1])) < 0:
            break
    key = {
        "whole": f"{table.kind} from end to end",
        "piece": "safe piece",
        "choice": "the assembler chose (hover for the alternative)",
        "gap": "gap or no link",
    }
    swatch = '<span class="entry"><svg><rect width="14" height="11" class="{}"/></svg> {}</span>'
    listed = (
        "Each path"
        if len(rows) == len(audit)
        else f"The longest {len(rows)} of {len(audit):,} paths"
    )
    body = [
        f"<p><b>{audit.safe.sum():,} of {counted(len(audit), 'path')} "
        f"{are(int(audit.safe.sum()))} {table.kind}</b>: "
        "the graph alone forces every join in them.</p>",
        f'<p class="caution">{NOT_WRONG}</p>',
        *_comparison(graph, sets),
        *_model(graph, table.kind, table.cover),
        f"<h2>{listed}, drawn to the same width</h2>",
        "<p>" + " ".join(swatch.format(*item) for item in key.items()) + "</p>",
        _table(_heads("path", "length", "pieces", ""), rows),
    ]
    return _page("Audit", files, graph, body)


def _longest(graph: AssemblyGraph, nodes: Indices, lengths: Longs, sizes: Longs) -> Longs:
    """For each segment, the longest of some consecutive walks that has it."""
    longest = np.zeros(len(graph.segments), np.int64)
    np.maximum.at(longest, nodes >> 1, np.repeat(lengths, sizes))
    return longest


def _comparison(graph: AssemblyGraph, sets: dict[str, tuple[Longs, Longs]]) -> list[str]:
    rows = []
    for name, (lengths, longest) in sets.items():
        values: Iterable[Any] = figures(lengths, e_size(graph.lengths, longest)).values()
        rows.append(_cells(name, *(f"{value:,.0f}" for value in values)))
    curves = {name: longest for name, (_, longest) in reversed(sets.items())}
    return [
        _table(_heads("", "count", "mean", "total", "longest", "E-size"), rows),
        '<p class="quiet">Lengths are in bases. Contigs overlap, so their total flatters them. '
        "E-size does not: it is the mean height of the curve below.</p>",
        "<h2>The longest through each base</h2>",
        base_curves(graph.lengths, curves) if len(graph.lengths) else "",
    ]


def _model(graph: AssemblyGraph, kind: Kind, cover: Cover) -> list[str]:
    notes = ["<p>On reading the input:</p>", _list(graph.notes)] if graph.notes else []
    return [
        f"<h2>The model: {kind}, covering {cover}</h2>",
        f"<p>{guarantee(kind, cover).capitalize()}. It is in the sample if:</p>",
        _list(ASSUMPTIONS),
        *notes,
    ]


def _page(title: str, files: list[str], graph: AssemblyGraph, body: list[str]) -> bytes:
    names = ", ".join(os.path.basename(file) for file in files[:3]) + ", ..." * (len(files) > 3)
    title = escape(f"{title} of {names}")
    counts = in_words(describe_graph(stranded_of(graph)))
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{_STYLE}</style></head><body>",
        f'<h1>{title}</h1><p class="quiet">{counts} &middot; cutpaths {__version__}</p>',
        *body,
        "</body></html>\n",
    ]
    return "\n".join(parts).encode(errors="replace")


def _heads(*texts: str) -> str:
    return "".join(f"<th>{text}</th>" for text in texts)


def _cells(name: str, *texts: str) -> str:
    first = f'<td class="name">{escape(name[:200])}</td>'
    return first + "".join(f"<td>{text}</td>" for text in texts)


def _table(head: str, rows: list[str]) -> str:
    return "<table>" + "\n".join(f"<tr>{row}</tr>" for row in (head, *rows)) + "</table>"


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>"
