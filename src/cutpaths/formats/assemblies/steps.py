"""The notations for the steps of a path."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from cutpaths.assembly.graphs.stranded import StablePlaces
from cutpaths.base.arrays import NONE, Ints, Longs, ints
from cutpaths.base.errors import FormatError, quoted
from cutpaths.base.text import Text

_ARROW_STEP = re.compile(r"\[N[^\]]*\]|[><][^><\[]*|.")
_SIGNED_STEP = re.compile(r"\s*(\[N[^\]]*\]|.*?[+-])\s*(,|;|$)|.+")
_INTERVAL = re.compile(r"(.+):([0-9]{1,15})-([0-9]{1,15})")


class Steps:
    """Turns the steps of one file's paths into nodes. It knows the line that is being read."""

    def __init__(
        self,
        name: str,
        segments: Text,
        stable: tuple[StablePlaces, Longs] | None = None,
    ) -> None:
        self.name, self.line, self._stable = name, 0, stable
        self.segments = {segment: number for number, segment in enumerate(segments)}

    def tracked(self, lines: Iterable[tuple[int, str]]) -> Iterator[str]:
        """The text of numbered lines, each of which errors then point to."""
        for self.line, line in lines:
            yield line

    def error(self, cause: str) -> FormatError:
        """The error for a cause at the present line."""
        return FormatError(self.name, self.line, cause)

    def node(self, segment: str, reverse: bool) -> int:
        """One strand of a segment."""
        if segment not in self.segments:
            cause = f"a path names segment {quoted(segment)}, which is not in the graph"
            if _INTERVAL.fullmatch(segment):
                cause += (
                    "; stable coordinates need the rGFA that they were made on, "
                    "with its SN and SO tags ('minigraph --vc' names segments instead)"
                )
            raise self.error(cause)
        return 2 * self.segments[segment] + reverse

    def signed(self, steps: str) -> Ints:
        """``1+,2-;3+,[N100N],4+``, where the semicolon and the brackets are gaps."""
        nodes = []
        for match in _SIGNED_STEP.finditer(steps):
            if (step := match[1]) is None:
                raise self.error(f"the step {quoted(match[0])} of a path has no + or -")
            nodes.append(NONE if step[-1] == "]" else self.node(step[:-1], step[-1] == "-"))
            nodes += [NONE] * (match[2] == ";")
        return self.filled(nodes)

    def arrows(self, steps: str) -> Ints:
        """``>1<2[N100N]>chr1:5-8``, with a gap and a stable interval; or one bare segment."""
        if not steps.startswith((">", "<", "[")):
            return ints([self.node(steps, False)])
        nodes: list[int] = []
        for step in _ARROW_STEP.findall(steps):
            name, reverse = step[1:], step[0] == "<"
            if step.startswith("[N"):
                nodes.append(NONE)
            elif step[0] not in "><":
                raise self.error(f"the path {quoted(steps)} is not of the form >1<2")
            elif (match := _INTERVAL.fullmatch(name)) and self.is_stable(match[1], name):
                run = self.interval(match[1], int(match[2]), int(match[3]))
                nodes += [node ^ 1 for node in reversed(run)] if reverse else run
            else:
                nodes.append(self.node(name, reverse))
        return self.filled(nodes)

    def flye(self, steps: str) -> Ints:
        """``*,1,-2,??,3``: edges by number, where ``*`` is a sequence's end and ``??`` a gap."""
        nodes = []
        for step in steps.split(","):
            number = step.strip().lstrip("+-")
            if number == "??":
                nodes.append(NONE)
            elif number != "*":
                names = (f"edge_{number}", f"contig_{number}", number)
                name = next((name for name in names if name in self.segments), names[0])
                nodes.append(self.node(name, "-" in step))
        return self.filled(nodes)

    def is_stable(self, sequence: str, step: str) -> bool:
        """Whether a `step` is no segment, but lies on a stable `sequence` of an rGFA."""
        return step not in self.segments and sequence in self._sequences

    def interval(self, sequence: str, start: int, stop: int) -> list[int]:
        """The nodes that hold bases `start` to `stop` of a stable sequence."""
        rows = self._sequences[sequence]
        first = bisect_right(rows, start, key=lambda row: row[0]) - 1
        run = rows[max(first, 0) : bisect_left(rows, stop, key=lambda row: row[0])]
        is_whole = all(run[i][1] == run[i + 1][0] for i in range(len(run) - 1))
        if not (run and is_whole and run[0][0] <= start < stop <= run[-1][1]):
            place = quoted(f"{sequence}:{start}-{stop}")
            raise self.error(f"the graph's segments do not cover the stable coordinates {place}")
        return [node for _, _, node in run]

    def filled(self, nodes: list[int]) -> Ints:
        """`nodes` as an array, if there is more to them than gaps."""
        if max(nodes, default=NONE) == NONE:
            raise self.error("a path has no steps")
        return ints(nodes)

    @cached_property
    def _sequences(self) -> dict[str, list[tuple[int, int, int]]]:
        """For each stable sequence, the start, stop and node of its segments, in order."""
        sequences: dict[str, list[tuple[int, int, int]]] = {}
        if self._stable is not None:
            (names, offsets), lengths = self._stable
            spans = zip(names, offsets.tolist(), (offsets + lengths).tolist(), strict=True)
            for segment, (name, start, stop) in enumerate(spans):
                if start != NONE:
                    sequences.setdefault(name, []).append((start, stop, 2 * segment))
        return {name: sorted(rows) for name, rows in sequences.items()}


def whole_number(text: str) -> int:
    """A field that states a length or a position, or null."""
    return int(text) if re.fullmatch(r"[0-9]{1,15}", text) else NONE
