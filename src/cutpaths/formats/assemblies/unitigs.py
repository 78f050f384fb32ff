"""Read the unitig FASTA of BCALM2, GGCAT, Logan and Cuttlefish, and simplitigs."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, links_by_overlap
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.assembly.graphs.tigs import unbranched_pieces
from cutpaths.base.arrays import Flags, Floats, require_size
from cutpaths.base.errors import counted
from cutpaths.base.text import Text, concatenate
from cutpaths.formats.assemblies.finishing import finish
from cutpaths.formats.assemblies.naming import Naming, SideColumns
from cutpaths.formats.assemblies.segments import END_TAG, NO_RECORDS, Settings, Tags, check_lengths
from cutpaths.formats.assemblies.unitig_columns import Columns
from cutpaths.formats.streams.source import Source

K_TAG = b"ks:i:"
"""On any record: the k of the graph."""


def read_unitigs(source: Source, settings: Settings) -> AssemblyGraph:
    """The graph of a unitig file. If it has no links, k is needed to find them."""
    columns = Columns(source, (END_TAG, K_TAG))
    sequences, refuse = columns.sequences.text, columns.faults.refuse
    if not sequences:
        raise source.error(None, NO_RECORDS)
    refuse("sequence", "name", "LN")
    naming = Naming(source, columns.index, columns.names.array, columns.lines.array)
    lengths = sequences.lengths
    check_lengths(source, columns.stated.array, lengths, naming.cite(-1))
    tags = Tags(source, columns.tags.text, columns.tag_rows.array, len(lengths))
    if settings.k is None and (stated_k := tags.values(K_TAG)[0][:1].integers()).max(initial=0) > 0:
        settings = settings._replace(k=int(stated_k[0]))
    if (k := settings.k) is not None and (is_short := lengths < k).any():
        raise naming.cite(int(is_short.argmax())).error(f"unitig {{}} is shorter than k = {k}")
    ends = tags.ends(source.notes)
    if not columns.has_links:
        if k is None:
            raise source.error(
                None, "these unitigs have no links; give -k, and they are recomputed"
            )
        depths = columns.depths.depths(lengths, k - 1, source.notes)
        return _relinked(source, naming, sequences, depths, ends, k)
    naming.require_distinct()
    refuse("link", "strand 0", "strand 1")
    tails = columns.tails.array
    lines = naming.lines[tails >> 1]
    heads = _as_linked(naming, columns.heads).nodes(columns.heads, lines, settings)
    links, names = Links.with_overlap(tails, heads), naming.names
    return finish(
        source, names, lengths, sequences, columns.depths, links, lines, settings, ends=ends
    )


def _relinked(
    source: Source, naming: Naming, sequences: Text, depths: Floats, ends: Flags, k: int
) -> AssemblyGraph:
    """The graph of records without links. Nothing promises that they stop at branches."""
    names, lines, lengths = naming.names, naming.lines, sequences.lengths
    source.notes.append(f"the file has no links; they were recomputed for k = {k}")
    if not naming.are_distinct:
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


def _as_linked(naming: Naming, targets: SideColumns) -> Naming:
    """The segments as links name them. Logan names a unitig SRR1_7, but links to it as 7."""
    if naming.defines_any(targets):
        return naming
    parts, offsets = naming.names.split(b"_")
    counters = naming.renamed(parts.take(offsets[1:] - 1))
    return counters if counters.are_distinct else naming
