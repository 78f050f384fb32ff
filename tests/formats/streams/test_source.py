"""Encodings and archives."""

import bz2
import gzip
import io
import lzma

import lz4.frame
import pytest
from dna import read
from file_samples import (
    EVERY_FORMAT,
    GFA,
    JOINED,
    UNITIGS,
    arcs,
    spelled,
)

from cutpaths import FormatError
from cutpaths.formats.streams.compression import compressing


def zstd(data):
    with compressing(stream := io.BytesIO(), ".zst") as compressor:
        compressor.write(data)
    return stream.getvalue()


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress, lz4.frame.compress, zstd]


@pytest.mark.parametrize("save", SAVED)
def test_however_a_file_is_saved(save):
    for text in EVERY_FORMAT:
        assert arcs(read(SAVED[save](text))) == arcs(read(text))
    assert spelled(SAVED[save](GFA)) == spelled(SAVED[save](UNITIGS)) == [JOINED]


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_all_frames_are_read_and_a_cut_archive_is_refused(compress):
    first, second = compress(b"a b\nb c\n"), compress(b"c d\nd e\n")
    assert read(first + second).arc_count == 4
    for size in range(8, len(second)):
        with pytest.raises(FormatError, match="cut off"):
            read(first + second[:size])
    with pytest.raises(FormatError, match="damaged"):
        read(first + b"\x07" + second[1:] + first)


def test_padding_between_xz_streams():
    assert (
        read(lzma.compress(b"a b\n") + bytes(4) + lzma.compress(b"b c\n") + bytes(4)).arc_count == 2
    )
