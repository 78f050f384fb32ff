"""The command line's grammar and help."""

import argparse
import re
import sys

from cutpaths import __version__
from cutpaths.base import choices

_EXAMPLES = """examples:
  cutpaths assemble reads_1.fq.gz reads_2.fq.gz -o contigs.fa --joins joins.tsv
  cutpaths contigs assembly_graph.gfa -o contigs.fa
  cutpaths audit graph.gfa contigs.fa --reads reads_1.fq.gz reads_2.fq.gz --report audit.html
  cutpaths walks roads.tsv --kind cut-paths
  cutpaths check assembly_graph.gfa 12+ 7- --draw why.svg
"""
_GRAPH_FORMATS = choices.ASSEMBLY_FORMATS + choices.NETWORK_FORMATS
_Parser = argparse.ArgumentParser


def parse(arguments: list[str] | None) -> argparse.Namespace:
    """The options of one command; exits with code 2 on bad usage."""
    parser = _Parser(
        prog="cutpaths",
        description="Assemble reads without guessing, and find what any directed graph forces.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cutpaths {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    arguments = sys.argv[1:] if arguments is None else arguments
    parsers = {}
    for name, add_options, summary in (
        ("assemble", _assemble, "contigs from reads, with evidence for every join"),
        ("contigs", _contigs, "the longest contigs that a graph, reads or genomes prove"),
        ("walks", _walks, "the maximal safe walks, cut paths, cut arcs or cut nodes of any graph"),
        ("check", _check, "whether one walk is a cut path, safe and multi-safe, and why"),
        ("audit", _audit, "which joins in an assembler's contigs the graph and reads bear out"),
        ("build", _build, "the compacted de Bruijn graph of reads or genomes, as GFA"),
        ("compile", _compile, "prepare every command for this machine, so that none waits later"),
    ):
        description = summary[0].upper() + summary[1:] + "."
        parsers[name] = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if arguments[:1] == [name]:
            add_options(parsers[name])
            _messages(parsers[name])
    if not arguments or arguments[0] not in parsers:
        parser.parse_args(arguments)
        parser.print_help(sys.stderr)
        parser.exit(2)
    command = parsers[arguments[0]]
    # Options may stand between inputs, except where "--" guards names that begin with a dash.
    read = command.parse_args if "--" in arguments else command.parse_intermixed_args
    return read(arguments[1:], argparse.Namespace(command=arguments[0]))


def _assemble(parser: _Parser) -> None:
    add = parser.add_argument
    help = "FASTQ or FASTA: two files of mates, more in twos, or one that is interleaved or single"
    add("reads", nargs="*", metavar="READS", help=help + "; - is stdin")
    _output(parser, "contigs: FASTA, unless named .gfa, .gaf or .tsv")
    add = _evidence(parser).add_argument
    add("--graph", metavar="GRAPH", help="use another program's graph of these reads, as it is")
    help = "odd k-mer length, 21 to 63 (default: 31); with --graph, only if it records no overlaps"
    add("-k", type=_natural, help=help)
    add = parser.add_argument_group("more output").add_argument
    add("--min-length", type=_natural, default=1, metavar="N", help="leave out shorter contigs")
    add("--joins", metavar="FILE", help="a table of the evidence for each join, and of each end")
    add("--gfa", metavar="FILE", help="the cleaned graph, with the contigs as paths")
    add("--summary", metavar="FILE", help="the summary as JSON")
    add("--report", metavar="FILE", help="a self-contained HTML page")


def _evidence(parser: _Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("evidence")
    for flag, what in (("single", "reads without mates"), ("long", "Nanopore or PacBio reads")):
        help = f"{what}; may be repeated"
        group.add_argument(f"--{flag}", action="append", default=[], metavar="FILE", help=help)
    help = "rule a step out if a true one has so few votes less often (default: %(default)s)"
    group.add_argument("--risk", type=_chance, default=choices.DEFAULT_RISK, metavar="P", help=help)
    _resources(parser.add_argument_group("resources"))
    return group


def _contigs(parser: _Parser) -> None:
    add = parser.add_argument
    add(
        "inputs", nargs="+", metavar="INPUT", help="one graph, or FASTA and FASTQ files; - is stdin"
    )
    _output(parser, "contigs: FASTA, unless named .gfa, .gaf or .tsv")
    _model(parser, choices.KINDS, with_method=True)
    _reading(parser, choices.ASSEMBLY_FORMATS + choices.SEQUENCE_FORMATS)
    _building(parser)
    add = parser.add_argument_group("more output").add_argument
    add("--min-length", type=_natural, default=1, metavar="N", help="leave out shorter contigs")
    add("--gfa", metavar="FILE", help="the graph, with the contigs as paths")
    add("--gaf", metavar="FILE", help="the contigs as alignments to the graph")
    add("--tsv", metavar="FILE", help="a table of the contigs")
    add("--summary", metavar="FILE", help="the summary as JSON")
    add("--report", metavar="FILE", help="a self-contained HTML page")
    add("--colours", "--colors", metavar="FILE", help="a colour CSV for Bandage")


def _walks(parser: _Parser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help="a network or an assembly graph; - is stdin")
    _output(parser, "one walk a line, node names separated by tabs")
    parser.add_argument(
        "--arc-numbers", action="store_true", help="put each arc's number between its nodes"
    )
    _model(parser, (*choices.KINDS, "cut-paths", "cut-arcs", "cut-nodes"), with_method=True)
    _reading(parser, _GRAPH_FORMATS)


def _check(parser: _Parser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="a network or an assembly graph; - is stdin")
    add("nodes", nargs="+", metavar="NODE", help="the walk; in an assembly graph 12+ 7- or '>12<7'")
    _output(parser, "the answer")
    add(
        "--arc-numbers",
        type=_numbers,
        metavar="N,N",
        help="the walk's arcs, where some are parallel",
    )
    add("--json", action="store_true", help="answer in JSON, with the remainder structure")
    add("--counterexample", action="store_true", help="also give a cover that avoids the walk")
    add("--draw", metavar="FILE", help="draw the remainder structure as .svg, .png or .dot")
    _model(parser, ())
    _reading(parser, _GRAPH_FORMATS)


def _audit(parser: _Parser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="an assembly graph; - is stdin")
    add(
        "paths",
        nargs="?",
        metavar="PATHS",
        help="FASTA, GAF, GFA, or the paths of SPAdes, Flye or Verkko (default: the graph's own)",
    )
    _output(parser, "a table with one path a row")
    add("--json", action="store_true", help="write JSON in place of the table")
    help = "judge each join by these reads: mates in twos, or one file as for assemble"
    _evidence(parser).add_argument(
        "--reads", nargs="+", action="extend", default=[], metavar="FILE", help=help
    )
    _model(parser, ("multi-safe", "safe"))
    _reading(parser, choices.ASSEMBLY_FORMATS, with_min_depth=False)
    add = parser.add_argument_group("more output").add_argument
    add("--bed", metavar="FILE", help="the safe pieces and the places between them")
    add("--fasta", metavar="FILE", help="the paths, cut where a join cannot be trusted")
    add("--whole", metavar="FILE", help="the paths as FASTA, uncut")
    add("--joins", metavar="FILE", help="with reads, a table of every join")
    add("--report", metavar="FILE", help="a self-contained HTML page")
    add("--colours", "--colors", metavar="FILE", help="a colour CSV for Bandage")


def _build(parser: _Parser) -> None:
    parser.add_argument(
        "inputs", nargs="+", metavar="SEQUENCES", help="FASTA and FASTQ files; - is stdin"
    )
    _output(parser, "the graph: GFA 1, or unitigs with links if named .fa")
    help = "the inputs' format (default: by content)"
    parser.add_argument("--format", choices=choices.SEQUENCE_FORMATS, help=help)
    parser.add_argument("-k", type=_natural, help="odd k-mer length, 3 to 63 (default: 31)")
    _building(parser)


def _compile(parser: _Parser) -> None:
    help = "processes at once (default: all cores, up to 8)"
    parser.add_argument("--threads", type=_natural, metavar="N", help=help)


def _output(parser: _Parser, what: str) -> None:
    help = f"{what} (default: stdout; compressed by suffix)"
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help=help)


def _model(parser: _Parser, kinds: tuple[str, ...], with_method: bool = False) -> None:
    add = parser.add_argument_group("model").add_argument
    if kinds:
        help = "multi-safe (default) holds for any number of molecules, safe for one closed walk"
        add("--kind", choices=kinds, default="multi-safe", help=help)
    add(
        "--cover",
        choices=choices.COVERS,
        default="nodes",
        help="what must be covered (default: nodes)",
    )
    if with_method:
        help = "index (default) is near-linear; remainder is the paper's O(mn) method"
        add("--method", choices=choices.METHODS, default="index", help=help)
    add(
        "--ends",
        metavar="FILE",
        help="more places where molecules end: lines 'start NODE', 'end NODE'",
    )
    add("--path-ends", action="store_true", help="molecules also end where the graph's paths do")


def _reading(parser: _Parser, formats: tuple[str, ...], with_min_depth: bool = True) -> None:
    add = parser.add_argument_group("reading").add_argument
    add("--format", choices=formats, help="the input's format (default: by content)")
    help = "k-mer length, where a graph's overlaps are not recorded"
    add(
        "-k",
        type=_natural,
        help=help + "; for sequences, odd and 3 to 63 (default: 31)" * ("fasta" in formats),
    )
    help = "put molecule ends in place of links to absent segments or with impossible overlaps"
    add("--cut-bad-links", action="store_true", help=help)
    parser.set_defaults(min_depth=None, delimiter=None, header=None, columns=None)
    parser.set_defaults(merge_repeats=False, undirected=False)
    if with_min_depth:
        add("--min-depth", type=_depth, metavar="X", help="first drop the segments of lower depth")
    if "edges" in formats:
        add(
            "--delimiter",
            type=_delimiter,
            metavar="C",
            help="between an edge list's columns: a character, tab or space",
        )
        add("--header", choices=("yes", "no"), help="whether an edge list begins with a header")
        add(
            "--columns", type=_numbers, metavar="T,H", help="its columns of tails and heads, from 1"
        )
        add("--undirected", action="store_true", help="give each arc of a network its opposite")
        add("--merge-repeats", action="store_true", help="read repeated arcs as one")


def _building(parser: _Parser) -> None:
    group = parser.add_argument_group("from sequences")
    help = "keep k-mers seen this often (default: 1 for FASTA, auto for FASTQ)"
    group.add_argument("--min-count", type=_min_count, metavar="N|auto", help=help)
    whole = group.add_mutually_exclusive_group()
    for shape in ("circular", "linear"):
        help = f"each FASTA record is a whole {shape} molecule"
        whole.add_argument(
            f"--{shape}", action="store_const", const=shape, dest="molecules", help=help
        )
    _resources(group)


def _resources(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--threads", type=_natural, metavar="N", help="(default: all cores, up to 8)"
    )
    group.add_argument(
        "--memory", type=_size, metavar="SIZE", help="budget, like 500M or 8G (default: 1500M)"
    )


def _messages(parser: _Parser) -> None:
    add = parser.add_argument_group("messages").add_argument
    add("-q", "--quiet", action="store_true", help="say nothing but errors")
    add("--progress", action="store_true", help="log each stage even when stderr is no terminal")
    add("--debug", action="store_true", help="show a traceback with an error")


def _natural(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,15}", text):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _numbers(text: str) -> list[int]:
    return [_natural(number) for number in text.split(",")]


def _depth(text: str) -> float:
    if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", text):
        raise argparse.ArgumentTypeError(f"expected a number like 2.5, not {text!r}")
    return float(text)


def _chance(text: str) -> float:
    if not re.fullmatch(r"(?i)([0-9]+\.?[0-9]*|\.[0-9]+)(e-[0-9]{1,2})?", text):
        raise argparse.ArgumentTypeError(f"expected a chance like 0.001 or 1e-5, not {text!r}")
    return float(text)


def _min_count(text: str) -> int | str:
    return text if text == "auto" else _natural(text)


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _size(text: str) -> int:
    match = re.fullmatch(r"(?i)([0-9]{1,12}(?:\.[0-9]+)?) ?([KMGT])i?B?", text)
    if not match:
        raise argparse.ArgumentTypeError(
            f"expected a size with a unit, like 500M or 8G, not {text!r}"
        )
    return int(float(match[1]) * 1024 ** ("KMGT".index(match[2].upper()) + 1))
