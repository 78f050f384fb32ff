"""Colour tables for Bandage, which allows one colour a segment."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable

import numpy as np

from cutpaths.assembly.graphs.stranded import Stranded
from cutpaths.assembly.safety.auditing import Pieces
from cutpaths.assembly.safety.contigs import ContigTable
from cutpaths.base.arrays import ranges
from cutpaths.formats.streams.fields import inert

_PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#F0E442", "#7B4FB6", "#8FBC3F", "#A6611A", "#17BECF"),
)
_SHARED, UNUSED = "#222222", "#D0D0D0"
_AUDIT = (
    (UNUSED, "in no path"),
    ("#009E73", "in a safe path"),
    ("#56B4E9", "in a safe piece"),
    ("#D55E00", "between pieces"),
)


def contig_colours(contigs: ContigTable) -> bytes:
    """Each contig's own segments in one colour, and those that contigs share in black."""
    count = len(contigs.graph.segments.names)
    first, last = np.full(count, len(contigs.lengths)), np.full(count, -1)
    for batch, spelling in contigs.walks.batches():
        owners = np.repeat(np.arange(batch.start, batch.stop), np.diff(spelling.offsets))
        np.minimum.at(first, spelling.nodes >> 1, owners)
        np.maximum.at(last, spelling.nodes >> 1, owners)

    def look(first: int, last: int) -> tuple[str, str]:
        if first == last:
            return _PALETTE[first % len(_PALETTE)], f"{contigs.prefix.decode()}{first + 1}"
        return (_SHARED, "shared") if first < last else (UNUSED, "in no contig")

    return colour_table(contigs.graph, map(look, first.tolist(), last.tolist()))


def audit_colours(audit: Pieces) -> bytes:
    """Each segment by its worst place in any path."""
    nodes, _, offsets = audit.steps
    states = np.repeat(np.where(audit.safe, 1, 2), np.diff(offsets))
    inner = np.setdiff1d(np.arange(len(audit.starts)), audit.first_piece)
    lasts = audit.stops[inner - 1] - 1
    firsts = audit.starts[inner]
    states[ranges(firsts, lasts - firsts + 1)] = 3
    # Where two pieces share no segment, the shorter of the two that meet marks the place.
    before = lasts[firsts > lasts]
    sizes = audit.graph.segments.lengths[nodes >> 1]
    states[before + (sizes[before + 1] < sizes[before])] = 3
    worst = np.zeros(len(audit.graph.segments.names), np.int64)
    np.maximum.at(worst, nodes >> 1, states)
    return colour_table(audit.graph, (_AUDIT[state] for state in worst.tolist()))


def colour_table(graph: Stranded, looks: Iterable[tuple[str, str]]) -> bytes:
    """The CSV for each segment's colour and label."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["Name", "Colour", "Label"])
    # Bandage would take a last + or - of a bare name for the strand.
    names = (name + "+" if name.endswith(("+", "-")) else name for name in graph.segments.names)
    writer.writerows((inert(name), *look) for name, look in zip(names, looks, strict=True))
    return text.getvalue().encode()
