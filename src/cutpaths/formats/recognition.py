"""Recognise a file's format by its content."""

from __future__ import annotations

import re

from cutpaths.base.choices import ASSEMBLY_FORMATS, NETWORK_FORMATS, SEQUENCE_FORMATS
from cutpaths.formats.streams.source import Source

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


def has_numbers_for_names(source: Source) -> bool:
    """Whether a FASTA file has several records, all headed by a bare number, as unitigs are."""
    headers = re.findall(rb"(?m)^>(.*)\n", source.head[: 1 << 20])
    return len(headers) > 1 and all(header.strip().isdigit() for header in headers)
