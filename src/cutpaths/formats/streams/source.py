"""The one place that opens input: it decompresses, decodes, and makes every line end in LF."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

import numpy as np

from cutpaths.base.arrays import Flags
from cutpaths.base.errors import FormatError, quoted
from cutpaths.base.text import Text
from cutpaths.formats.streams.compression import decompressed, start_of

File = str | os.PathLike[str] | IO[bytes]
"""A path, ``"-"`` for a standard stream, or a binary stream."""

_BLOCK_BYTES = 1 << 22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_CONTAINERS = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; give the file in it, or save the sheet as CSV",
    rb"(?s).{257}ustar": "a tar archive; give the file in it",
    rb"7z\xbc\xaf": "a 7z archive; give the file in it",
    rb"BAM\x01|CRAM[\x01-\x04]": "BAM or CRAM; give its reads as FASTQ",
}


class Source:
    """An input that can be looked at, and then read once: in blocks or whole."""

    def __init__(self, file: File) -> None:
        self.name = _name_of(file)
        self.notes: list[str] = []
        self._rest = _with_line_feeds(self._decoded(self._plain(file)))
        self.head = next(self._rest, b"").removeprefix(codecs.BOM_UTF8)
        if b"\0" in self.head[:4096]:
            kinds = (what for sign, what in _CONTAINERS.items() if re.match(sign, self.head))
            what = next(kinds, "not a graph or sequences in text")
            raise self.error(None, f"this is a binary file, {what}")
        self.data, self._lines_before = b"", 0

    def blocks(self) -> Iterator[bytes]:
        """The content, in pieces that may end anywhere."""
        return chain([self.head], self._rest)

    def lines(self) -> Text:
        """Read everything into `data`, as UTF-8, and return its lines."""
        return self._lines_of(b"".join(self.blocks()))

    def windows(self, boundary: bytes) -> Iterator[Text]:
        """The lines, a few megabytes at a time. Each later window begins with `boundary`."""
        pending: list[bytes] = []
        for block in self.blocks():
            cut = block.rfind(b"\n" + boundary) + 1
            if cut:
                yield self._lines_of(b"".join([*pending, block[:cut]]))
                pending.clear()
            pending.append(block[cut:])
        yield self._lines_of(b"".join(pending))

    def _lines_of(self, data: bytes) -> Text:
        self._lines_before += self.data.count(b"\n")
        if not data.isascii():
            try:
                data.decode()
            except UnicodeDecodeError:
                text = data.decode(errors="surrogateescape")
                data = text.translate({0xDC00 + byte: byte for byte in range(128, 256)}).encode()
                self.notes.append("bytes that are not UTF-8 were read as Latin-1")
            data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n")  # left by joining files
        self.data = data
        if (place := data.find(b"\0")) >= 0:
            raise self.error(self._line_at(place), "a NUL byte: the file is damaged")
        breaks = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
        return Text(data, np.append(0, breaks + 1), np.append(breaks, len(data)))

    def filled_lines(self, blanks: bytes = b" \t") -> Text:
        """The lines that are not blank, without `blanks` at either end."""
        lines = self.lines().strip(blanks)
        return lines.take(lines.strip().lengths > 0)

    def is_cut_off(self, fields: Text, row: int) -> bool:
        """Whether a field is on a last line that has no line break."""
        return self.data.find(b"\n", int(fields.stops[row])) < 0

    def is_last(self, fields: Text, row: int) -> bool:
        """Whether a field is on the last line that is not blank."""
        return b"\n" not in self.data[int(fields.stops[row]) :].rstrip()

    def error(self, line: int | None, cause: str) -> FormatError:
        """The error for a cause at one line, or at none."""
        return FormatError(self.name, line, cause)

    def error_at(self, fields: Text, row: int, cause: str) -> FormatError:
        """The error for one of some fields of `data`; ``{}`` in the cause quotes the field."""
        line = self._line_at(int(fields.starts[row]))
        if self.is_cut_off(fields, row):
            cause += " (is the file cut off?)"
        return self.error(line, cause.replace("{}", quoted(fields[row]), 1))

    def refuse(self, fields: Text, bad: Flags, cause: str) -> None:
        """Raise the error for the first of `fields` that is `bad`, if any is."""
        if bad.any():
            raise self.error_at(fields, int(bad.argmax()), cause)

    def _line_at(self, place: int) -> int:
        return self._lines_before + self.data.count(b"\n", 0, place) + 1

    def _plain(self, file: File) -> Iterator[bytes]:
        if not isinstance(file, str | os.PathLike):
            yield from self._decompressed(file)
        elif file == "-":
            yield from self._decompressed(sys.stdin.buffer)
        else:
            with open(file, "rb") as stream:
                yield from self._decompressed(stream)

    def _decompressed(self, stream: IO[bytes]) -> Iterator[bytes]:
        if isinstance(stream.read(0), str):
            raise TypeError(f"{self.name} must be opened in binary mode")
        start = start_of(stream)
        stream = io.BufferedReader(_Rewound(start, stream))
        plain = decompressed(stream, start, _BLOCK_BYTES)
        try:
            yield from plain or iter(lambda: stream.read(_BLOCK_BYTES), b"")
        except MemoryError:
            raise
        except Exception as failure:  # each library has errors of its own
            if plain is None:
                raise
            raise self.error(None, f"the archive is cut off or damaged ({failure})") from None

    def _declared(self, name: str) -> str | None:
        """The encoding that XML names, unless the declaration, being ASCII, shows it wrong."""
        try:
            is_possible = b"<?xml ".decode(name, "replace") == "<?xml "
        except (LookupError, UnicodeError):
            raise self.error(1, f"the declared encoding {quoted(name)} is unknown") from None
        return name if is_possible and codecs.lookup(name).name not in ("utf-8", "ascii") else None

    def _decoded(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        first = next(blocks, b"")
        encoding = next((name for mark, name in _MARKS if first.startswith(mark)), None)
        for half, name in ((first[1:8:2], "utf-16-le"), (first[0:8:2], "utf-16-be")):
            if not encoding and half == bytes(4) and first[:8].count(0) == 4:
                encoding = name
        if encoding is None and (match := _XML_ENCODING.match(first)):
            encoding = self._declared(match[1].decode())
        if encoding is None:
            yield from chain([first], blocks)
            return
        line = 1
        try:
            for text in codecs.iterdecode(chain([first], blocks), encoding):
                yield text.encode()
                line += text.count("\n")
        except UnicodeError as failure:
            if isinstance(failure, UnicodeDecodeError):
                line += failure.object[: failure.start].decode(encoding, "replace").count("\n")
            cause = f"the file begins as {encoding}, but is cut off or damaged"
            raise self.error(line, cause) from None


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were taken from it put back; pipes cannot seek."""

    def __init__(self, start: bytes, stream: IO[bytes]) -> None:
        self._start, self._stream = io.BytesIO(start), stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _name_of(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "<stdin>" if file == "-" else os.fspath(file)
    return str(getattr(file, "name", "<stream>"))


def _with_line_feeds(blocks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for block in blocks:
        if after_return:
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block
