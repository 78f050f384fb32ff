"""Recognise a file by its content, and read it as a graph."""

from __future__ import annotations

import re

from cutpaths.choices import ASSEMBLY_FORMATS, NETWORK_FORMATS, SEQUENCE_FORMATS
from cutpaths.errors import InputError, require_choice
from cutpaths.formats.edge_list import read_edge_list
from cutpaths.formats.fastg import read_fastg
from cutpaths.formats.gfa import read_gfa
from cutpaths.formats.numbered import read_dimacs, read_matrix_market
from cutpaths.formats.source import File, Source
from cutpaths.formats.unitigs import read_unitigs
from cutpaths.graph import Graph
from cutpaths.progress import stage

# Tried in order on the start of a file, after its comments.
_SIGNS = {
    "graphml": rb"\A<(\?xml|!--|!DOCTYPE|graphml)",
    "fastg": rb"\A>[^\s;=]+;[ \t]*(\n|\Z)",
    "unitigs": rb"\A>[^\n]*[ \t](LN:i:|KC:i:|k[ma]:f:)|\A>(?s:.*?)[ \t]L:[+-]:",
    "fasta": rb"\A>",
    "fastq": rb"\A@[^\n]*\n\s*([A-Za-z.\s]*\n\+|[ACGTNacgtn]+\s*\Z)",
    "dimacs": rb"\A(c(\s[^\n]*)?\n\s*)*+p +[a-z]+ +[0-9]+ +[0-9]+",
    "gfa": rb"(?m)^ *(H[\t ]+\w\w:\w:|L[\t ][^\t ]+[\t ][+-][\t ][^\t ]+[\t ][+-]"
    rb"|S[\t ][^\t\n]+[\t ]([0-9]+\t)?(\*|[ACGTNacgtn]+|\t?LN:i:0)(\s|\Z))",
}


def read_graph(
    file: File,
    format: str | None = None,
    *,
    k: int | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Graph:
    """Read an assembly graph or a network, plain or compressed.

    Parameters
    ----------
    file : path, "-" or binary stream
    format : {"gfa", "fastg", "unitigs", "edges", "dimacs", "mtx", "graphml"}, optional
        By default the content decides.
    k : int, optional
        The k of a de Bruijn graph whose overlaps are not recorded and cannot be inferred.
    delimiter, header : optional
        For an edge list: the character between columns, and whether the first
        row is a header. By default both are inferred.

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
    return read_source(source, format or recognise(source), k, delimiter, header)


def recognise(source: Source) -> str:
    """The format of a file. Whatever is nothing else is an edge list."""
    head = source.head.lstrip()
    if not head:
        raise source.error(None, "the file is empty")
    if head[:14].lower() == b"%%matrixmarket":
        return "mtx"
    head = re.sub(rb"\A([#;][^\n]*\n\s*)++", b"", head)[: 1 << 20]
    return next((name for name, sign in _SIGNS.items() if re.search(sign, head)), "edges")


def read_source(
    source: Source,
    format: str,
    k: int | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Graph:
    """`read_graph` for an open source of known format."""
    if k is not None and not 0 < k < 2**31:
        raise InputError(f"k must be a positive length, not {k}")
    if delimiter is not None and (len(delimiter.encode()) != 1 or delimiter in '"\r\n'):
        raise InputError("the delimiter must be one ASCII character, other than a quote")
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
        return read_edge_list(source, delimiter, header)
    if format == "graphml":
        from cutpaths.formats.graphml import read_graphml

        return read_graphml(source)
    return read_dimacs(source) if format == "dimacs" else read_matrix_market(source)


def has_numbers_for_names(source: Source) -> bool:
    """Whether a FASTA file has several records, all headed by a bare number, as unitigs are."""
    headers = re.findall(rb"(?m)^>(.*)\n", source.head[: 1 << 20])
    return len(headers) > 1 and all(header.strip().isdigit() for header in headers)
