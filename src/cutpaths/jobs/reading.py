"""Recognise a file by its content, and read it as a graph."""

from __future__ import annotations

import re

from cutpaths.base.choices import ASSEMBLY_FORMATS, NETWORK_FORMATS, SEQUENCE_FORMATS
from cutpaths.base.errors import InputError, require_choice
from cutpaths.base.progress import stage
from cutpaths.formats.assemblies.fastg import read_fastg
from cutpaths.formats.assemblies.gfa import read_gfa
from cutpaths.formats.assemblies.unitigs import read_unitigs
from cutpaths.formats.networks.edge_list import Dialect, read_edge_list
from cutpaths.formats.networks.numbered import read_dimacs, read_matrix_market
from cutpaths.formats.streams.source import File, Source
from cutpaths.theory.values.graph import Graph

# Tried in order on the start of a file, after its comments.
_SIGNS = {
    "GEXF": rb"\A<[^\0]{0,500}?<gexf|\A<gexf",
    "GML": rb"\A(Creator [^\n]*\n|Version [^\n]*\n)*graph\s*\[",
    "Pajek": rb"(?i)\A\*(vertices|network) ",
    "DOT": rb"\A(strict )?(di)?graph [^\n{]*\{",
    "a file of paths": rb"\ANODE_[0-9]+_length_\S+\n([0-9]+[+-][,;]?)+\n",
    "graphml": rb"\A<(\?xml|!--|!DOCTYPE|graphml)",
    "fastg": rb"\A>[^\s;=]+;[ \t]*(\n|\Z)",
    "unitigs": rb"\A>[^\n]*[ \t](KC:i:|k[ma]:f:)|\A>(?s:.*?)[ \t]L:[+-]:"
    rb"|\A>[0-9]+ LN:i:[0-9]+( C:\S+)*[ \t]*\n",  # polishers write LN too, among other tags
    "fasta": rb"\A>",
    "fastq": rb"\A@[^\n]*\n\s*([A-Za-z.\s]*\n\+|[ACGTNacgtn]+\s*\Z)",
    "dimacs": rb"\A(c(\s[^\n]*)?\n\s*)*+p +[a-z]+ +[0-9]+ +[0-9]+",
    "gfa": rb"(?m)^ *(H[\t ]+\w\w:\w:|L[\t ][^\t ]+[\t ][+-][\t ][^\t ]+[\t ][+-]"
    rb"|S[\t ][^\t\n]+[\t ]([0-9]+\t)?(\*|[ACGTNacgtn]+|[A-Za-z]{100,}|\t?LN:i:0)(\s|\Z))",
}


def read_graph(
    file: File,
    format: str | None = None,
    *,
    k: int | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: tuple[int, int] | None = None,
) -> Graph:
    """Read an assembly graph or a network, plain or compressed.

    Parameters
    ----------
    file : path, "-" or binary stream
    format : {"gfa", "fastg", "unitigs", "edges", "dimacs", "mtx", "graphml"}, optional
        By default the content decides.
    k : int, optional
        The k of a de Bruijn graph whose overlaps are not recorded and cannot be inferred.
    delimiter, header, columns : optional
        For an edge list: the character between columns, whether the first row is
        a header, and the columns of tails and heads, from 0. By default, inferred.

    Returns
    -------
    Graph
        An `AssemblyGraph` for the first three formats. Names are strings. What
        the reader assumed or set aside is in its `notes`.

    Raises
    ------
    FormatError
        If the file is malformed.
    """
    if format is not None:
        require_choice("format", format, ASSEMBLY_FORMATS + NETWORK_FORMATS)
    source = Source(file)
    return read_source(source, format or recognise(source), k, Dialect(delimiter, header, columns))


def recognise(source: Source) -> str:
    """The format of a file. Whatever is nothing else is an edge list."""
    head = source.head.lstrip()
    if not head:
        raise source.error(None, "the file is empty")
    if head[:14].lower() == b"%%matrixmarket":
        return "mtx"
    head = re.sub(rb"\A([#;][^\n]*\n\s*)++", b"", head)[: 1 << 20]
    format = next((name for name, sign in _SIGNS.items() if re.search(sign, head)), "edges")
    if format not in ASSEMBLY_FORMATS + NETWORK_FORMATS + SEQUENCE_FORMATS:
        wanted = "GFA, FASTG, unitigs, an edge list, DIMACS, Matrix Market or GraphML"
        raise source.error(None, f"this is {format}; a graph must be {wanted}")
    return format


def read_source(source: Source, format: str, k: int | None, dialect: Dialect) -> Graph:
    """`read_graph` for an open source of known format."""
    if k is not None and not 0 < k < 2**31:
        raise InputError(f"k must be a positive length, not {k}")
    stage(f"reading {source.name}")
    if format in SEQUENCE_FORMATS:
        raise source.error(
            None,
            "these are sequences without links; 'cutpaths build' makes their graph, "
            "and unitigs are linked by --format unitigs with -k",
        )
    if format in ASSEMBLY_FORMATS:
        return {"gfa": read_gfa, "fastg": read_fastg, "unitigs": read_unitigs}[format](source, k)
    if format == "edges":
        return read_edge_list(source, dialect)
    if format == "graphml":
        from cutpaths.formats.networks.graphml import read_graphml

        return read_graphml(source)
    return read_dimacs(source) if format == "dimacs" else read_matrix_market(source)


def has_numbers_for_names(source: Source) -> bool:
    """Whether a FASTA file has several records, all headed by a bare number, as unitigs are."""
    headers = re.findall(rb"(?m)^>(.*)\n", source.head[: 1 << 20])
    return len(headers) > 1 and all(header.strip().isdigit() for header in headers)
