"""Contigs held against the circular molecules that their reads came from."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from genomes import reverse_complement
from measure import require

SHORTEST = 500  # bases of a contig that counts
UNALIGNED, INDEL = 100, 50  # bases, past which an inexact contig is misjoined
PROBE = 32


class Score(NamedTuple):
    contigs: int
    inexact: int  # in no molecule, letter for letter
    misjoined: int
    e_size: int  # the longest exact contig or aligned block over each base of the truth, averaged
    covered: float  # percent of the truth
    bases: float  # of the contigs, for each of the truth
    false: tuple[int, ...] = ()  # the numbers of the misjoined, among all that were given
    right: tuple[int, ...] = ()  # and of the exact


def score(molecules: list[str], contigs: list[str]) -> Score:
    numbers = [number for number, contig in enumerate(contigs) if len(contig) >= SHORTEST]
    contigs = [contigs[number] for number in numbers]
    longest = [np.zeros(len(molecule), np.int64) for molecule in molecules]
    reach = max(map(len, contigs), default=0)
    circles = [molecule + (2 * molecule)[:reach] for molecule in molecules]

    def credit(number: int, start: int, stop: int) -> None:
        size = len(longest[number])
        length, start = min(stop - start, size), start % size
        for part in (
            longest[number][start : start + length],
            longest[number][: max(0, start + length - size)],
        ):
            np.maximum(part, length, out=part)

    exact = set()
    for number, circle in enumerate(circles):
        for row, start in occurrences(contigs, circle):
            exact.add(row)
            credit(number, start, start + len(contigs[row]))
    rows = [row for row in range(len(contigs)) if row not in exact]
    inexact = [contigs[row] for row in rows]
    whole = set()
    for name, size, first, last, _, number, _, start, *_, cigar in _alignments(inexact, circles):
        blocks = [[int(start)] * 2]
        for count, operation in re.findall(r"(\d+)([MID])", cigar):
            after = blocks[-1][1] + int(count) * (operation != "I")
            if operation != "M" and int(count) > INDEL:
                blocks.append([after, after])
            blocks[-1][1] = after
        for block in blocks:
            credit(int(number), *block)
        if len(blocks) == 1 and int(size) - int(last) + int(first) <= UNALIGNED:
            whole.add(rows[int(name)])
    cover = np.concatenate(longest)
    figures = round(cover.mean()), round(100 * float(np.mean(cover > 0)), 2)
    bases = round(sum(map(len, contigs)) / len(cover), 2)
    false, right = (tuple(numbers[row] for row in some) for some in (set(rows) - whole, exact))
    return Score(len(contigs), len(inexact), len(false), *figures, bases, false, right)


def occurrences(contigs: list[str], text: str) -> list[tuple[int, int]]:
    """Each contig's number with each start in `text`, on either strand."""
    strands = [strand for contig in contigs for strand in (contig, reverse_complement(contig))]
    probes = _digests("".join(strand[:PROBE] for strand in strands))[::PROBE]
    digests = _digests(text)
    hopeful = np.zeros(1 << 22, np.bool_)
    hopeful[probes >> 42] = True
    places: dict[int, list[int]] = {}
    for start in np.flatnonzero(hopeful[digests >> 42]).tolist():
        places.setdefault(int(digests[start]), []).append(start)
    return [
        (row // 2, start)
        for row, probe in enumerate(probes.tolist())
        for start in places.get(probe, ())
        if text.startswith(strands[row], start)
    ]


def _digests(text: str) -> np.ndarray:
    """A hash of the `PROBE` letters from each place on."""
    digests, width = np.frombuffer(text.encode(), np.uint8).astype(np.uint64), 1
    while width < PROBE:
        digests = (
            digests[:-width] * np.uint64(pow(0x9E3779B97F4A7C15, width, 2**64)) + digests[width:]
        )
        width *= 2
    return digests


def _alignments(contigs: list[str], circles: list[str]) -> list[list[str]]:
    if not contigs:
        return []
    require("minimap2", "Debian's minimap2")
    with tempfile.TemporaryDirectory() as folder:
        for name, sequences in (("truth", circles), ("contigs", contigs)):
            Path(folder, name).write_text("".join(f">{n}\n{s}\n" for n, s in enumerate(sequences)))
        command = ["minimap2", "-cx", "asm10", "-t1", "truth", "contigs"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return [line.split("\t") for line in done.stdout.splitlines()]
