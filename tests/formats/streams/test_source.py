"""Encodings and archives."""

import bz2
import gzip
import io
import lzma
import zipfile

import lz4.block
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


def test_frames_that_hold_no_data_are_passed_over():
    for magic in range(0x50, 0x60):
        skippable = bytes([magic, 0x2A, 0x4D, 0x18, 3, 0, 0, 0]) + b"abc"
        for compress in (zstd, lz4.frame.compress):
            assert read(2 * (skippable + compress(b"a b\n"))).arc_count == 2


def test_the_longest_zstd_window():
    # A frame that asks for 2 ** 31 bytes, and has one block that is not compressed.
    frame = b"\x28\xb5\x2f\xfd\x00" + bytes([(31 - 10) << 3, 4 << 3 | 1, 0, 0]) + b"a b\n"
    assert arcs(read(frame)) == [("a", "b")]


def test_older_archives():
    block = lz4.block.compress(b"a b\n" * 9, store_size=False)
    legacy = b"\x02\x21\x4c\x18" + 2 * (len(block).to_bytes(4, "little") + block)
    assert read(2 * legacy).arc_count == 36
    with pytest.raises(FormatError, match="cut off"):
        read(legacy[:-1])
    assert read(lzma.compress(b"a b\n", lzma.FORMAT_ALONE)).arc_count == 1


def test_an_archive_of_files_is_named():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("arcs", "a b\n")
    with pytest.raises(FormatError, match="zip archive"):
        read(stream.getvalue())
