"""Networks in every dialect."""

import pytest
from dna import read
from file_samples import (
    DIMACS,
    GRAPHML,
    MATRIX,
    arcs,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DIMACS, ["12", "12"]),
        ("p edge 2 1\ne 1 2\n", ["12", "21"]),
        (MATRIX, ["12", "21", "33"]),
        (GRAPHML, ["ab&", "ac", "ca"]),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t01\n", ["12", "201"]),
        ("a b 1,5\nb  c 2,5\n", ["ab", "bc"]),
        ("a b {'w': 1, 'c': 2}\nb c {}\n", ["ab", "bc"]),
        ("a;b;1,5\n;;\nb;c;2\n", ["ab", "bc"]),
        ("New York,Los Angeles\nLos Angeles, Rome\n", ["Los AngelesRome", "New YorkLos Angeles"]),
        ('"a,1","b ""x"""\nc,"a,1"\n', ['a,1b "x"', "ca,1"]),
        ('"a 1" b\nb\t"a 1"\n', ["a 1b", "ba 1"]),
        ("id,Target,Source\n1,a,b\n", ["ba"]),
        ("My roads\n\nfrom,to\na,b\nb,c\n", ["ab", "bc"]),
        ("Roads of Rome in 1999\n1 2\n2 3\n3 1\n", ["12", "23", "31"]),
        ("u v\n1 2\n2 3\n", ["12", "23"]),
        ("u,v,weight\na,b,1\nb,c,2\n", ["ab", "bc"]),
        ("source target\ntarget x\n", ["sourcetarget", "targetx"]),
        ("s 1\n1 2\n2 3\n", ["12", "23", "s1"]),
        ("gene1 gene2\na b\n", ["ab"]),
        ("node1 node2\nnode3 node4\n", ["node1node2", "node3node4"]),
        ("é b\n".encode() + "b ü\n".encode("latin-1"), ["bü", "éb"]),
        ("x y\ny x\nBRCA1 BRCA2\nfrom to\n", ["BRCA1BRCA2", "fromto", "xy", "yx"]),
        ("start,end,source,target\n1,2,a,b\n", ["ab"]),
        ("sp|1 sp|2\nsp|2 sp|1\n", ["sp|1sp|2", "sp|2sp|1"]),
        (",u,v\n0,5,6\n1,6,5\n", ["56", "65"]),
        (",target,source\n0,a,b\n", ["ba"]),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "a"\n', ["ab", "ba"]),
        ('"V1" "V2"\n"1" 5 6\n"2" 6 5\n', ["56", "65"]),
        ("0,1\na,b\nb,a\n", ["ab", "ba"]),
        ("#id\tsource\ttarget\n7\t1\t2\n", ["12"]),
        ("My roads\n1 2 9\n2 3 9\n3 1 9\n", ["12", "23", "31"]),
        ("V1\tV2\n1\t5\t6\n2\t6\t5\n", ["56", "65"]),
        ("sep=:\na:b\n", ["ab"]),
        ("S\tA\nA\tT\nc\tp\n", ["AT", "SA", "cp"]),
    ],
)
def test_networks(text, expected):
    assert sorted(map("".join, arcs(read(text)))) == expected


def test_guesses_can_be_overridden():
    assert arcs(read("u v\n1 2\n", header=False)) == [("1", "2"), ("u", "v")]
    assert arcs(read("u v\na b\n", header=True)) == [("a", "b")]
    assert arcs(read("a,1 b,2\n", delimiter=" ")) == [("a,1", "b,2")]
    assert arcs(read("a pp b\nb pp c\n", columns=(2, 0))) == [("b", "a"), ("c", "b")]
    assert arcs(read(">a >b\n", format="edges")) == [(">a", ">b")]


def test_numbers_written_two_ways_are_pointed_out():
    assert read("1,2.0\n2,1.0\n").notes == ("names are text, so 2 and 2.0 are two nodes",)
