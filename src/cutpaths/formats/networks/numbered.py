"""Read DIMACS and Matrix Market, which number their nodes from 1 and state their size."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import SIZE_LIMIT, Longs
from cutpaths.base.errors import counted
from cutpaths.base.text import Text
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table
from cutpaths.theory.values.graph import Graph


def read_dimacs(source: Source) -> Graph:
    """``p sp n m``, then arcs ``a u v``. Undirected edges become an arc each way."""
    lines = source.filled_lines()
    table = Table.split(lines.take(~np.isin(lines.byte(0), list(b"cn"))))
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
    banner = lines[0].lower().split() if lines else []
    if len(banner) != 5 or banner[:3] != ["%%matrixmarket", "matrix", "coordinate"]:
        raise source.error(1, "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'")
    if banner[4] not in ("general", "symmetric", "skew-symmetric", "hermitian"):
        raise source.error_at(lines, 0, "unknown symmetry in {}")
    table = Table.split(lines.take(lines.byte(0) != ord("%")))
    if not len(table.widths) or table.widths[0] != 3:
        raise source.error(None, "the line 'ROWS COLUMNS ENTRIES' is missing")
    n, columns, m = _sizes(source, table, 0)
    if n != columns:
        raise source.error_at(
            table.lines, 0, f"a {n} by {columns} matrix is not square, so no digraph"
        )
    return _graph(source, table.rows(slice(1, None)), 0, n, m, mirrored=banner[4] != "general")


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
    if len(tails) != m:
        hint = " (is the file cut off?)" if len(tails) < m else ""
        raise source.error(
            None, f"the header promises {counted(m, 'arc')}, but there are {len(tails):,}{hint}"
        )
    if m > 1 and rows.widths[-1] < rows.widths[:-1].min():
        raise source.error_at(rows.lines, -1, "the last line, {}, has fewer fields than the others")
    if mirrored:
        across = tails != heads
        tails, heads = np.append(tails, heads[across]), np.append(heads, tails[across])
        source.notes.append("the graph is undirected; each edge is an arc each way")
    return Graph(tails, heads, Text.of_numbers(np.arange(1, n + 1)), source.notes)
