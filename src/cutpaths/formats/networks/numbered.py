"""Read DIMACS and Matrix Market, which number their nodes from 1 and state their size."""

from __future__ import annotations

import re

import numpy as np

from cutpaths.base.arrays import SIZE_LIMIT, Longs
from cutpaths.base.errors import counted
from cutpaths.base.text import Text
from cutpaths.formats.networks.numbering import is_symmetric, undirected
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table
from cutpaths.theory.values.graph import Graph

_BANNER = re.compile(r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+\S+\s+(\S+)")


def read_dimacs(source: Source) -> Graph:
    """``p sp n m``, then arcs ``a u v``. Undirected edges become an arc each way."""
    lines = source.filled_lines()
    table = Table.split(lines.take(~np.isin(lines.byte(0), list(b"cn%#"))))
    if not len(table.widths) or table.row(0)[0] != "p" or table.widths[0] != 4:
        raise source.error(None, "a DIMACS file begins with a line 'p sp NODES ARCS'")
    n, m = _sizes(source, table, 2)
    problem, rows = table.row(0)[1], table.rows(slice(1, None))
    if problem in ("tw", "td", "ds", "cep"):
        return _graph(source, rows, 0, n, m, mirrored=True)
    letter = "e" if problem in ("edge", "edges", "col") else "a"
    cause = f"expected '{letter} TAIL HEAD', not {{}}"
    source.refuse(rows.lines, ~rows.column(0).equals(letter.encode()), cause)
    return _graph(source, rows, 1, n, m, mirrored=letter == "e")


def read_matrix_market(source: Source) -> Graph:
    """Each stored entry (i, j) is an arc from i to j, and from j to i unless ``general``."""
    lines = source.filled_lines()
    is_comment = np.isin(lines.byte(0), list(b"%#"))
    comments = lines.take(is_comment)
    banners = ((row, _BANNER.fullmatch(line.lower())) for row, line in enumerate(comments))
    row, banner = next(((row, match) for row, match in banners if match), (0, None))
    if banner is None:
        raise source.error(1, "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'")
    is_dense, symmetry = banner[1] == "array", banner[2]
    if symmetry not in ("general", "symmetric", "skew-symmetric", "hermitian"):
        raise source.error_at(comments, row, "unknown symmetry in {}")
    table = Table.split(lines.take(~is_comment))
    if not len(table.widths) or table.widths[0] != 3 - is_dense:
        raise source.error(None, f"the line 'ROWS COLUMNS{' ENTRIES' * (not is_dense)}' is missing")
    n, columns, *m = _sizes(source, table, 0)
    if n != columns:
        raise source.error_at(
            table.lines, 0, f"a {n} by {columns} matrix is not square, so no digraph"
        )
    if is_dense:
        return _dense_graph(source, table.rows(slice(1, None)), n, symmetry)
    return _graph(source, table.rows(slice(1, None)), 0, n, m[0], mirrored=symmetry != "general")


def _dense_graph(source: Source, rows: Table, n: int, symmetry: str) -> Graph:
    """Entries go down each column in turn: all of it if general, or else its lower part."""
    below = int(symmetry == "skew-symmetric")
    count = n * n if symmetry == "general" else (n - below) * (n + 1 - below) // 2
    if len(rows.widths) != count:
        raise source.error(None, f"the matrix needs {count:,} values, and has {len(rows.widths):,}")
    values, places = rows.from_column(0)
    sizes = values.strip(b"+-").numbers()
    source.refuse(values, np.isnan(sizes), "the entry {} is not a number")
    places = np.unique(places[sizes != 0])
    heads, tails = np.divmod(places, max(n, 1))
    if symmetry != "general":
        heads, tails = (ends[places] for ends in np.triu_indices(n, below))
    graph = Graph(tails, heads, Text.of_numbers(np.arange(1, n + 1)), source.notes)
    return graph if symmetry == "general" else undirected(graph)


def _sizes(source: Source, table: Table, first: int) -> list[int]:
    sizes = Text.of(table.row(0)[first:]).numbers()
    if not (sizes == np.floor(sizes)).all():
        raise source.error_at(table.lines, 0, "the sizes in {} are not whole numbers")
    if sizes.max() > SIZE_LIMIT:
        raise source.error_at(
            table.lines, 0, f"{{}} is past the limit of {SIZE_LIMIT:,} nodes or arcs"
        )
    return [int(size) for size in sizes]


def _graph(source: Source, rows: Table, first: int, n: int, m: int, mirrored: bool) -> Graph:
    def ends(column: int) -> Longs:
        numbers = rows.column(column).integers()
        source.refuse(
            rows.lines, (numbers < 1) | (numbers > n), f"{{}} needs two nodes from 1 to {n}"
        )
        return numbers - 1

    tails, heads = ends(first), ends(first + 1)
    # Some files count each edge once and list it both ways.
    is_doubled = mirrored and len(tails) == 2 * m and is_symmetric(tails, heads)
    if len(tails) != m and not is_doubled:
        hint = " (is the file cut off?)" if len(tails) < m else ""
        raise source.error(
            None, f"the header promises {counted(m, 'arc')}, but there are {len(tails):,}{hint}"
        )
    if m > 1 and rows.widths[-1] < rows.widths[:-1].min():
        raise source.error_at(rows.lines, -1, "the last line, {}, has fewer fields than the others")
    graph = Graph(tails, heads, Text.of_numbers(np.arange(1, n + 1)), source.notes)
    return undirected(graph) if mirrored else graph
