"""Read an assembler's paths: GFA P and W lines, SPAdes contigs.paths, and GAF."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from cutpaths.assembly.graphs.stranded import NamedPath
from cutpaths.base.arrays import NONE, Ints, ints
from cutpaths.base.errors import FormatError, quoted
from cutpaths.base.text import Text
from cutpaths.formats.streams.source import File, Source

_ARROW_STEP = re.compile(r"\[N[^\]]*\]|[><][^><\[]*|.")
_SIGNED_STEP = re.compile(r"\s*(.*?[+-])\s*(,|;|$)|.+")
_STEP_LINE = re.compile(r".*[+-];?")


class _Parser:
    """Turns the steps of one file's paths into nodes."""

    def __init__(self, name: str, segments: Text) -> None:
        self.name, self.line = name, 0
        self._segments = {segment: number for number, segment in enumerate(segments)}

    def error(self, cause: str) -> FormatError:
        return FormatError(self.name, self.line, cause)

    def node(self, segment: str, reverse: bool) -> int:
        if segment not in self._segments:
            raise self.error(f"a path names segment {quoted(segment)}, which is not in the graph")
        return 2 * self._segments[segment] + reverse

    def signed(self, steps: str) -> Ints:
        """``1+,2-;3+``, where a semicolon is a gap."""
        nodes = []
        for match in _SIGNED_STEP.finditer(steps):
            if match[1] is None:
                raise self.error(f"the step {quoted(match[0])} of a path has no + or -")
            nodes += [self.node(match[1][:-1], match[1][-1] == "-"), *[NONE] * (match[2] == ";")]
        return self._filled(nodes)

    def arrows(self, steps: str) -> Ints:
        """``>1<2[N100N]>3``, where the brackets are a gap; or one bare segment."""
        if not steps.startswith((">", "<", "[")):
            return ints([self.node(steps, False)])
        nodes = []
        for step in _ARROW_STEP.findall(steps):
            if step[0] not in "><" and not step.startswith("[N"):
                raise self.error(f"the path {quoted(steps)} is not of the form >1<2")
            nodes.append(NONE if step[0] == "[" else self.node(step[1:], step[0] == "<"))
        return self._filled(nodes)

    def gfa(self, line: str) -> NamedPath:
        """A P or W line. A W line is named sample#haplotype#sequence, then any offset range."""
        fields = [field.strip() for field in line.split("\t")]
        if len(fields) < (3 if fields[0] == "P" else 7):
            raise self.error(f"a {fields[0]} line has too few fields")
        if fields[0] == "P":
            return NamedPath(fields[1], self.signed(fields[2]))
        span = "" if fields[4] in ("0", "*") else f":{fields[4]}-{fields[5]}"
        return NamedPath("#".join(fields[1:4]) + span, self.arrows(fields[6]))

    def _filled(self, nodes: list[int]) -> Ints:
        if max(nodes, default=NONE) == NONE:
            raise self.error("a path has no steps")
        return ints(nodes)


class GfaPaths:
    """The P and W lines of a graph's own file, parsed only if someone asks."""

    def __init__(self, source: Source, lines: Text, segments: Text) -> None:
        self._name, self._lines, self._segments = source.name, lines.grouped(), segments
        self._numbers = ints([])
        if len(lines):
            breaks = np.flatnonzero(lines.data == ord("\n"))
            self._numbers = ints(np.searchsorted(breaks, lines.starts) + 1)

    def __iter__(self) -> Iterator[NamedPath]:
        parser = _Parser(self._name, self._segments)
        numbered = zip(self._numbers.tolist(), self._lines, strict=True)
        return map(parser.gfa, _tracked(parser, numbered))


def read_paths(file: File, segments: Text) -> list[NamedPath]:
    """The paths of a GFA, GAF or SPAdes .paths file, recognised by content."""
    source = Source(file)
    numbered = enumerate(source.lines().strip(), 1)
    lines = [
        (number, line) for number, line in numbered if line and not line.startswith(("#", "@"))
    ]
    parser = _Parser(source.name, segments)
    if any(re.match(r"[PWSL]\t", line) and not _is_gaf(line) for _, line in lines[:1000]):
        paths = [parser.gfa(line) for line in _tracked(parser, lines) if line[:2] in ("P\t", "W\t")]
    elif lines and "\t" in lines[0][1]:
        paths = list(_gaf_paths(parser, _tracked(parser, lines)))
    else:
        paths = _spades_paths(parser, _tracked(parser, lines))
    if not paths:
        raise source.error(None, "the file has no paths")
    return paths


def _tracked(parser: _Parser, lines: Iterable[tuple[int, str]]) -> Iterator[str]:
    for number, line in lines:
        parser.line = number
        yield line


def _is_gaf(line: str) -> bool:
    fields = line.split("\t")
    return len(fields) >= 12 and fields[4] in ("+", "-", "*") and fields[1].isdigit()


def _gaf_paths(parser: _Parser, lines: Iterable[str]) -> Iterator[NamedPath]:
    for line in lines:
        fields = line.split("\t")
        if fields[:2] == ["name", "path"]:
            continue
        if len(fields) == 3 and fields[1].startswith((">", "<", "[")):  # Verkko's table of paths
            yield NamedPath(fields[0], parser.arrows(fields[1]))
        elif len(fields) < 12:
            raise parser.error(f"a GAF line has 12 fields, and this has {len(fields)}")
        elif fields[5] != "*":  # an unaligned sequence has no path
            yield NamedPath(fields[0], parser.arrows(fields[5]))


def _spades_paths(parser: _Parser, lines: Iterable[str]) -> list[NamedPath]:
    """A name, then steps that go on in the next line after a gap. A primed name is a repeat."""
    paths: list[NamedPath] = []
    name, pieces = None, []
    for line in lines:
        if name is None:
            name = line
            continue
        if not _STEP_LINE.fullmatch(line):
            raise parser.error(
                f"expected steps like 1+,2- for path {quoted(name)}, not {quoted(line)}"
            )
        pieces.append(parser.signed(line))
        if not line.endswith(";"):
            paths.append(NamedPath(name, np.concatenate(pieces)))
            name, pieces = None, []
    if name is not None:
        raise parser.error(f"path {quoted(name)} is incomplete (is the file cut off?)")
    names = {path.name for path in paths}
    return [path for path in paths if not (path.name.endswith("'") and path.name[:-1] in names)]
