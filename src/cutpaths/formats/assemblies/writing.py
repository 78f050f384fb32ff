"""Write contigs, assembly graphs and walks."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.safety.contigs import Batch, Contigs
from cutpaths.base.arrays import NONE, Bytes, Indices, batches, flags, offsets_of
from cutpaths.base.choices import CONTIG_FORMATS
from cutpaths.base.errors import InputError, quoted, require_choice
from cutpaths.base.text import BATCH_BYTES, Text, choose, concatenate, joined
from cutpaths.formats.assemblies.gfa import END_TAG
from cutpaths.formats.streams.compression import SUFFIXES
from cutpaths.formats.streams.output import Chunks, write_whole
from cutpaths.formats.streams.source import File
from cutpaths.theory.values.walks import Walks


def write_contigs(contigs: Contigs, file: File, format: str | None = None) -> None:
    """Write contigs whole or not at all, compressed if the file's suffix says so.

    Parameters
    ----------
    contigs : Contigs
    file : path, "-" or binary stream
    format : {"fasta", "gfa", "gaf", "tsv"}, optional
        By default the suffix decides, and FASTA stands for any other. GFA is
        the graph with the contigs as paths.
    """
    write_whole((file, contig_chunks(contigs, format or format_by_suffix(file))))


def write_gfa(graph: AssemblyGraph, file: File) -> None:
    """Write an assembly graph as GFA 1, whole or not at all, with its depths and known ends."""
    write_whole((file, graph_chunks(graph)))


def write_walks(walks: Walks, file: File, *, arcs: bool = False) -> None:
    """Write one walk a line, names separated by tabs; with `arcs`, arc numbers between them."""
    write_whole((file, walk_chunks(walks, arcs)))


def format_by_suffix(file: File) -> str:
    """The format of contigs that a file's name asks for."""
    name = os.fspath(file).lower() if isinstance(file, str | os.PathLike) else ""
    stem, suffix = os.path.splitext(name)
    suffix = (os.path.splitext(stem)[1] if suffix in SUFFIXES else suffix)[1:]
    return suffix if suffix in CONTIG_FORMATS else "fasta"


def contig_chunks(contigs: Contigs, format: str) -> Chunks:
    """The content of a file of contigs."""
    require_choice("format", format, CONTIG_FORMATS)
    if format == "gfa":
        _require_names_without(contigs.graph.segments, b",; ", "GFA paths")
        yield from graph_chunks(contigs.graph)
    elif format == "gaf":
        _require_names_without(contigs.graph.segments, b"<> ", "GAF")
    elif format == "tsv":
        yield b"name\tlength\tdepth\tcircular\tsegments\twalk\n"
    rows = {"fasta": fasta_rows, "gfa": _gfa_paths, "gaf": _gaf, "tsv": _tsv}[format]
    for batch in contigs._batches():
        yield rows(batch).data


def graph_chunks(graph: AssemblyGraph) -> Iterator[Bytes | bytes]:
    """The H, S and L lines of a graph."""
    names, lengths, depths, strands, ends = graph._columns
    yield b"H\tVN:Z:1.0\n"
    for part in batches(lengths + 200, BATCH_BYTES):
        empty = (lengths[part] == 0) | (strands is None)
        bases = b"" if strands is None else strands[::2][part]
        sides = ends[1::2][part] + 2 * ends[::2][part]
        yield concatenate(
            *(b"S\t", names[part], b"\t", bases, choose(empty, "", "*")),
            _tag(b"\tLN:i:", Text.of_numbers(lengths[part].clip(0)).where(lengths[part] != NONE)),
            _tag(b"\tDP:f:", Text.of_decimals(depths[part])),
            _tag(b"\t" + END_TAG + b"Z:", choose(sides, "", "L", "R", "LR")),
            b"\n",
        ).data
    tails, heads, before, after = graph._links
    for part in batches(np.full(len(tails), 200), BATCH_BYTES):
        fields = [
            field
            for nodes in (tails[part], heads[part])
            for field in (names.take(nodes >> 1), choose(nodes & 1, "\t+\t", "\t-\t"))
        ]
        yield concatenate(b"L\t", *fields, _cigars(before[part], after[part]), b"\n").data


def walk_chunks(walks: Walks, arcs: bool) -> Chunks:
    """The content of a file of walks."""
    names = walks._names if isinstance(walks._names, Text) else Text.of(map(str, walks._names))
    _require_names_without(names, b"\t\n\r", "a file of walks")
    for _, spelling in walks._batches():
        steps = names.take(spelling.nodes)
        if arcs:
            numbers = Text.of_numbers(spelling.arcs.clip(0)).where(spelling.arcs != NONE)
            steps = concatenate(steps, _tag(b"\t", numbers))
        is_last = flags(len(steps), spelling.offsets[1:] - 1)
        yield concatenate(steps, choose(is_last, "\t", "\n")).data


def json_chunks(value: Any) -> Chunks:
    """The content of a JSON file."""
    return [json.dumps(value, indent=2, ensure_ascii=False).encode(errors="replace"), b"\n"]


def inert(name: str) -> str:
    """A name that a spreadsheet will show, and not run as a formula."""
    return "'" + name if name.startswith(("=", "+", "-", "@")) else name


def _require_names_without(names: Text, characters: bytes, place: str) -> None:
    offsets = names.split(characters)[1]
    if (broken := np.diff(offsets) > 1).any():
        raise InputError(
            f"the name {quoted(names[int(broken.argmax())])} cannot be written in {place}"
        )


def _tag(prefix: bytes, values: Text) -> Text:
    """Each value after `prefix`, and nothing for an empty one."""
    return concatenate(prefix, values).where(values.lengths > 0)


def _cigars(before: Indices, after: Indices) -> Text:
    """Alignments that take these many bases of the two segments; ``*`` for null."""
    gaps = concatenate(Text.of_numbers(abs(before - after)), choose(before > after, "I", "D"))
    matches = Text.of_numbers(np.minimum(before, after).clip(0)).where(before != NONE)
    return concatenate(matches, choose(before == NONE, "M", "*"), gaps.where(before != after))


def fasta_rows(batch: Batch) -> Text:
    """A FASTA record for each contig."""
    return concatenate(
        *(b">", batch.names, b" length=", Text.of_numbers(batch.lengths)),
        _tag(b" depth=", Text.of_decimals(batch.depths)),
        choose(batch.circular, " circular=false", " circular=true"),
        *(b" walk=", batch.walks(), b"\n", batch.sequences(), b"\n"),
    )


def _gfa_paths(batch: Batch) -> Text:
    steps = Text.of(batch.graph.names).take(batch.spelling.nodes)
    return concatenate(
        *(b"P\t", batch.names, b"\t", joined(steps, batch.spelling.offsets, b",")),
        choose(batch.circular, "\t*\n", "\t*\tTP:Z:circular\n"),
    )


def _gaf(batch: Batch) -> Text:
    added = offsets_of(batch.graph.lengths[batch.spelling.nodes >> 1] - batch.trims())
    length, span = (
        Text.of_numbers(batch.lengths),
        Text.of_numbers(np.diff(added[batch.spelling.offsets])),
    )
    return concatenate(
        *(batch.names, b"\t", length, b"\t0\t", length, b"\t+\t", batch.walks(), b"\t", span),
        *(b"\t0\t", length, b"\t", length, b"\t", length, b"\t255\n"),
    )


def _tsv(batch: Batch) -> Text:
    return concatenate(
        *(
            batch.names,
            b"\t",
            Text.of_numbers(batch.lengths),
            b"\t",
            Text.of_decimals(batch.depths),
        ),
        choose(batch.circular, "\tfalse\t", "\ttrue\t"),
        *(Text.of_numbers(np.diff(batch.spelling.offsets)), b"\t", batch.walks(), b"\n"),
    )
