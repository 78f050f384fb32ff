"""Write walks."""

from __future__ import annotations

from cutpaths.base.arrays import NONE, flags
from cutpaths.base.text import Text, choose, concatenate
from cutpaths.formats.streams.fields import require_names_without, tagged
from cutpaths.formats.streams.output import Chunks
from cutpaths.theory.values.walks import Speller


def walk_chunks(walks: Speller, arcs: bool) -> Chunks:
    """The content of a file of walks."""
    names = walks.names if isinstance(walks.names, Text) else Text.of(map(str, walks.names))
    require_names_without(names, b"\t\n\r", "a file of walks")
    for _, spelling in walks.batches():
        steps = names.take(spelling.nodes)
        if arcs:
            numbers = Text.of_numbers(spelling.arcs.clip(0)).where(spelling.arcs != NONE)
            steps = concatenate(steps, tagged(b"\t", numbers))
        is_last = flags(len(steps), spelling.offsets[1:] - 1)
        yield concatenate(steps, choose(is_last, "\t", "\n")).data
