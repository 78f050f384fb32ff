"""Draw a verified walk, to a file or for a notebook."""

from __future__ import annotations

import os
import shutil

from cutpaths.formats.streams.output import write_whole
from cutpaths.pictures.remainder import picture, picture_format
from cutpaths.theory.questions.verification import Verification


def draw(result: Verification, file: str | os.PathLike[str]) -> None:
    """Write the picture in the format that the file's name asks for."""
    write_whole((file, [picture(result, picture_format(file))]))


def inline_svg(result: Verification) -> str | None:
    """The picture as SVG, if there is one and Graphviz can make it."""
    return picture(result, "svg").decode() if result.walk.arcs and shutil.which("dot") else None
