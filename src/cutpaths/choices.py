"""The named choices that functions and commands share. Importing this costs nothing."""

from typing import Literal, get_args

Kind = Literal["multi-safe", "safe", "simple", "unitigs"]
Cover = Literal["nodes", "arcs"]
Method = Literal["index", "remainder"]

KINDS: tuple[Kind, ...] = get_args(Kind)
COVERS: tuple[Cover, ...] = get_args(Cover)
METHODS: tuple[Method, ...] = get_args(Method)

ASSEMBLY_FORMATS = ("gfa", "fastg", "unitigs")
NETWORK_FORMATS = ("edges", "dimacs", "mtx", "graphml")
SEQUENCE_FORMATS = ("fasta", "fastq")
CONTIG_FORMATS = ("fasta", "gfa", "gaf", "tsv")
