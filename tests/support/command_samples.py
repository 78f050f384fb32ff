"""Inputs and helpers that several test files share."""

from dna import gfa

GRAPH = gfa(
    "S a TTAC DP:f:1; S b GGGAC DP:f:1; S r ACGGT DP:f:2.5; S o CATTCA; "
    "L a + r + 2M; L b + r + 2M; L o + o + 2M"
)
