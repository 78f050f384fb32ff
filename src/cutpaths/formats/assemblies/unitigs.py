"""Read the unitig FASTA of BCALM2, GGCAT, Logan and Cuttlefish, and simplitigs."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, links_by_overlap
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.assembly.graphs.tigs import unbranched_pieces
from cutpaths.base.arrays import NONE, Ints, require_size
from cutpaths.base.errors import counted
from cutpaths.base.text import Text, concatenate
from cutpaths.formats.assemblies import segments
from cutpaths.formats.assemblies.finishing import finish
from cutpaths.formats.assemblies.segments import Settings, Tags
from cutpaths.formats.streams.chunks import Faults
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table

K_TAG = b"ks:i:"
"""On any record: the k of the graph."""


def read_unitigs(source: Source, settings: Settings) -> AssemblyGraph:
    """The graph of a unitig file. If it has no links, k is needed to find them."""
    headers, sequences = segments.fasta_segments(source)
    source.refuse(headers, headers.lengths == 0, "a segment has no name")
    table = Table.split(headers)
    names, (fields, rows) = table.column(0), table.from_column(1)
    tags = Tags(source, fields, rows, len(names))
    stated_lengths = tags.lengths(faults := Faults())
    faults.refuse("LN")
    segments.check_lengths(source, stated_lengths, sequences.lengths, source.cite(names, -1))
    if settings.k is None and (stated_k := tags.values(K_TAG)[0][:1].integers()).max(initial=0) > 0:
        settings = settings._replace(k=int(stated_k[0]))
    if (k := settings.k) is not None:
        source.refuse(names, sequences.lengths < k, f"unitig {{}} is shorter than k = {k}")
    stated = fields.starting(b"L:")
    if not len(stated):
        if k is None:
            raise source.error(
                None, "these unitigs have no links; give -k, and they are recomputed"
            )
        return _relinked(source, names, sequences, tags, k)
    segments.require_distinct(source, names)
    lines = fields.take(stated)
    malformed = (lines.byte(3) != ord(":")) | (lines.byte(-2) != ord(":")) | (lines.lengths < 7)
    source.refuse(lines, malformed, "the link {} is not of the form L:+:12:-")
    own, targets = rows[stated].astype(np.int32), lines.cut(4, 2)
    tails = segments.oriented(source, own, targets, lines.cut(2, lines.lengths - 3), settings)
    found = _find_targets(names, targets)
    heads = segments.oriented(source, found, targets, lines.cut(lines.lengths - 1), settings)
    links, lengths = Links.with_overlap(tails, heads), sequences.lengths
    depths, ends = tags.depth_tags(), tags.ends(source.notes)
    numbers = source.line_numbers(lines.starts)
    return finish(source, names, lengths, sequences, depths, links, numbers, settings, ends=ends)


def _relinked(source: Source, names: Text, sequences: Text, tags: Tags, k: int) -> AssemblyGraph:
    """The graph of records without links. Nothing promises that they stop at branches."""
    lines, lengths, ends = (
        source.line_numbers(names.starts),
        sequences.lengths,
        tags.ends(source.notes),
    )
    depths = tags.depth_tags().depths(lengths, k - 1, source.notes)
    source.notes.append(f"the file has no links; they were recomputed for k = {k}")
    if not _are_distinct(names):
        names = Text.of_numbers(np.arange(len(names)))
        source.notes.append("records share names, so all are numbered from 0 in the file's order")
    records, starts, stops = unbranched_pieces(both_strands(sequences), k)
    behind = lengths[records] - stops
    if len(records) != len(names) or starts.any() or behind.any():
        source.notes.append(
            f"a {k - 1}-mer inside a record occurs again, so these are not unitigs but simplitigs "
            f"or the like; they were cut at the branches into {counted(len(records), 'segment')}"
        )
        span = concatenate(b":", Text.of_numbers(starts), b"-", Text.of_numbers(stops))
        names = concatenate(names.take(records), span)
        lines, depths = lines[records], depths[records]
        sequences = sequences.take(records).cut(starts, behind)
        ends = (ends.reshape(-1, 2)[records] & np.column_stack([behind == 0, starts == 0])).ravel()
    require_size(2 * len(names), "segment strands")
    links = links_by_overlap(both_strands(sequences), k - 1)
    lines, lengths = lines[links.tails >> 1], sequences.lengths
    return finish(source, names, lengths, sequences, depths, links, lines, Settings(k), ends=ends)


def _are_distinct(names: Text) -> bool:
    return bool((names.first_equal() == np.arange(len(names))).all())


def _find_targets(names: Text, targets: Text) -> Ints:
    """The segment of each target. Logan names a unitig SRR1_7, but links to it as 7."""
    found = names.positions_of(targets)
    if (found == NONE).all():
        parts, offsets = names.split(b"_")
        counters = parts.take(offsets[1:] - 1)
        if _are_distinct(counters):
            return counters.positions_of(targets)
    return found
