"""Read the unitig FASTA of BCALM2, GGCAT, Logan and Cuttlefish."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, links_by_overlap
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, Ints
from cutpaths.base.text import Text
from cutpaths.formats.assemblies import segments
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table


def read_unitigs(source: Source, k: int | None) -> AssemblyGraph:
    """The graph of a unitig file. If it has no links, `k` is needed to find them."""
    headers, sequences = segments.fasta_segments(source)
    source.refuse(headers, headers.lengths == 0, "a segment has no name")
    table = Table.split(headers)
    names, (fields, rows) = table.column(0), table.from_column(1)
    segments.require_distinct(source, names)
    tags = segments.Tags(source, fields, rows, len(names))
    segments.check_lengths(source, names, tags.lengths(), sequences.lengths, may_be_cut=True)
    if k is not None:
        source.refuse(names, sequences.lengths < k, f"unitig {{}} is shorter than k = {k}")
    stated = fields.starting(b"L:")
    lines = fields.take(stated)
    if len(stated):
        malformed = (lines.byte(3) != ord(":")) | (lines.byte(-2) != ord(":")) | (lines.lengths < 7)
        source.refuse(lines, malformed, "the link {} is not of the form L:+:12:-")
        own, targets = rows[stated].astype(np.int32), lines.cut(4, 2)
        tails = segments.oriented(source, own, targets, lines.cut(2, lines.lengths - 3))
        found = _find_targets(names, targets)
        heads = segments.oriented(source, found, targets, lines.cut(lines.lengths - 1))
        links = Links.with_overlap(tails, heads)
    elif k is None:
        raise source.error(None, "these unitigs have no links; give -k, and they are recomputed")
    else:
        links = links_by_overlap(both_strands(sequences), k - 1)
        lines = headers.take(links.tails >> 1)
        source.notes.append(f"the file has no links; they were recomputed for k = {k}")
    return segments.finish(source, names, sequences.lengths, sequences, tags, links, lines, k=k)


def _find_targets(names: Text, targets: Text) -> Ints:
    """The segment of each target. Logan names a unitig SRR1_7, but links to it as 7."""
    found = names.positions_of(targets)
    if (found == NONE).all():
        parts, offsets = names.split(b"_")
        counters = parts.take(offsets[1:] - 1)
        if (counters.first_equal() == np.arange(len(names))).all():
            return counters.positions_of(targets)
    return found
