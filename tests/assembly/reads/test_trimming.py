from random import Random

import pytest
from dna import random_bases, reverse
from sequencing import ADAPTERS

from cutpaths.assembly.reads.codes import Coded
from cutpaths.assembly.reads.trimming import trimmed_lengths
from cutpaths.base.text import Text

INSERT = random_bases(Random(1), 69) + "T"


def lengths(*reads):
    return trimmed_lengths(Coded.of(Text.of(reads)), len(reads) == 2).tolist()


@pytest.mark.parametrize("tail", ["", "NNN", "G" * 20, "G" * 15 + "A" + "G" * 15, *ADAPTERS])
def test_what_the_sequencer_added_is_cut(tail):
    assert lengths(INSERT + tail) == [70]


def test_a_short_run_of_g_and_an_inner_n_stay():
    assert lengths(INSERT + "G" * 8) == [78]
    assert lengths(INSERT + "N" + INSERT) == [141]


@pytest.mark.parametrize("size", [3, 30])
def test_mates_show_an_unknown_adapter(size):
    one, two = "AAGTCGGAGGCCAAGCGGTCTTAGGAAGAC", "AAGTCGGATCGTAGCCATGTCGTTCTGTGA"
    assert lengths(INSERT + one[:size], reverse(INSERT) + two[:size]) == [70, 70]


def test_mates_in_two_laps_of_a_tandem_array_stay_whole():
    array = random_bases(Random(1), 320) * 3
    for start in range(0, 320, 20):
        assert lengths(array[start:][:150], reverse(array[start:][:400])[:150]) == [150, 150]


def test_an_adapter_in_either_mate_cuts_both():
    whole, misread = INSERT + ADAPTERS[0], "N" * 10 + reverse(INSERT)[10:] + "C" * 30
    assert lengths(whole, misread) == lengths(misread, whole) == [70, 70]


def test_mates_that_only_overlap_stay_whole():
    assert lengths(INSERT[:50], reverse(INSERT)[:50]) == [50, 50]
