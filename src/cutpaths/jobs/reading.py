"""Read a file as a graph."""

from __future__ import annotations

from cutpaths.base.choices import ASSEMBLY_FORMATS, NETWORK_FORMATS, SEQUENCE_FORMATS
from cutpaths.base.errors import InputError, require_choice
from cutpaths.base.progress import stage
from cutpaths.formats.assemblies.fastg import read_fastg
from cutpaths.formats.assemblies.gfa import read_gfa
from cutpaths.formats.assemblies.unitigs import read_unitigs
from cutpaths.formats.networks.edge_list import Dialect, read_edge_list
from cutpaths.formats.networks.numbered import read_dimacs, read_matrix_market
from cutpaths.formats.recognition import recognise
from cutpaths.formats.streams.source import File, Source
from cutpaths.theory.values.graph import Graph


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
