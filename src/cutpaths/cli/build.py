"""``cutpaths build``."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.base.progress import stage
from cutpaths.cli.display import Display
from cutpaths.cli.inputs import introduce
from cutpaths.formats.assemblies.writing import suffix_of, unitig_chunks
from cutpaths.formats.streams.output import require_writable, write_whole
from cutpaths.jobs.building import build_graph
from cutpaths.jobs.writing import write_gfa

_FASTA_SUFFIXES = ("fa", "fasta", "fna", "fas")
_OTHER_SUFFIXES = ("fq", "fastq", "fastg", "gfa2", "gaf", "tsv", "csv", "dot", "graphml")


def run(options: Namespace, display: Display) -> None:
    """Write the graph of the sequences."""
    require_writable([options.output], options.inputs)
    graph = built_graph(options.inputs, options)
    stage("writing the graph")
    if options.output == "-":
        display.finish()
    suffix = suffix_of(options.output)
    if suffix in _FASTA_SUFFIXES:
        write_whole((options.output, unitig_chunks(stranded_of(graph), _k(options))))
    else:
        write_gfa(graph, options.output)
    introduce(graph, display)
    if suffix in _OTHER_SUFFIXES:
        display.notes([f"the graph is GFA 1, though named .{suffix}; a name in .fa gives FASTA"])


def built_graph(files: list[Any], options: Namespace) -> AssemblyGraph:
    """The graph of `files`, of which the first may be open already."""
    settings = {
        name: getattr(options, name)
        for name in ("min_count", "molecules", "threads", "memory", "format")
    }
    return build_graph(files, _k(options), **settings)


def _k(options: Namespace) -> int:
    return 31 if options.k is None else options.k
