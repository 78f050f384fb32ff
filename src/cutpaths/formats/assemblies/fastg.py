"""Read the FASTG of SPAdes and MEGAHIT."""

from __future__ import annotations

import re

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, agree
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, ints, longs
from cutpaths.base.text import Text
from cutpaths.formats.assemblies import segments
from cutpaths.formats.assemblies.finishing import finish
from cutpaths.formats.streams.source import Source

_NAME = re.compile(
    r"(?:EDGE|NODE)_([0-9]+)_length_([0-9]{1,15})_cov_([0-9]{1,15}(?:\.[0-9]*)?)(?:_.*)?"
)


def read_fastg(source: Source, settings: segments.Settings) -> AssemblyGraph:
    """The graph of a FASTG file. A segment is named by its number, as in contigs.paths."""
    headers, sequences = segments.fasta_segments(source)
    source.refuse(headers, headers.byte(-1) != ord(";"), "the FASTG header {} does not end in ';'")
    parts, offsets = headers.cut(0, 1).split(b":,")
    parts = parts.strip()
    primed = parts.byte(-1) == ord("'")
    parts, own = parts.cut(0, longs(primed)), offsets[:-1]
    forward, reverse = np.flatnonzero(~primed[own]), np.flatnonzero(primed[own])
    names = parts.take(own[forward])
    segments.require_distinct(source, names)
    found = names.positions_of(parts)
    cause = "the file has no forward record of segment {}"
    source.refuse(parts.take(own), found[own] == NONE, cause)
    if not settings.cut_bad_links:
        source.refuse(parts, found == NONE, cause + segments.CUT_ADVICE)
    nodes = np.maximum(2 * found + primed, NONE)

    matches = [_NAME.fullmatch(name) for name in names]
    stated = longs([int(match[2]) if match else NONE for match in matches])
    depths = np.array([float(match[3]) if match else np.nan for match in matches], np.float64)
    lengths = sequences.lengths[forward]
    is_last = forward[-1:].tolist() == [len(headers) - 1]
    segments.check_lengths(source, stated, lengths, source.cite(names, -1) if is_last else None)
    numbers = [match[1] for match in matches if match]
    if len(set(numbers)) == len(names):
        names = Text.of(numbers)

    # Each primed record must be the reverse complement of its segment, in full.
    strands = both_strands(sequences)
    sizes, partners = sequences.lengths[reverse], forward[found[own[reverse]]]
    whole = Links.with_overlap(2 * reverse, 2 * partners + 1)._replace(
        tail_overlaps=sizes, head_overlaps=sequences.lengths[partners]
    )
    cause = "the record {} is not the reverse complement of its segment"
    source.refuse(headers.take(reverse), ~agree(whole, strands), cause)
    if 0 < len(reverse) < len(forward):
        # A segment that is its own reverse complement has only one record.
        sizes = sequences.lengths[forward]
        folded = Links(ints(2 * forward), ints(2 * forward + 1), sizes, sizes)
        lacking = ~np.isin(forward, partners) & ~agree(folded, strands)
        source.refuse(headers.take(forward), lacking, "{} has no record of its reverse strand")

    records = np.repeat(np.arange(len(headers)), np.diff(offsets))
    targets = np.flatnonzero(own[records] != np.arange(len(parts)))
    links = Links.with_overlap(nodes[own[records[targets]]], nodes[targets])
    return finish(
        source,
        names,
        lengths,
        sequences.take(forward),
        depths,
        links,
        source.line_numbers(parts.starts[targets]),
        settings,
        k_excess=0,
    )
