"""``cutpaths audit``."""

from __future__ import annotations

from argparse import Namespace

from cutpaths.assembly.safety.auditing import NOT_WRONG, pieces_of
from cutpaths.base.errors import are, counted
from cutpaths.cli import inputs
from cutpaths.cli.display import Display
from cutpaths.formats.assemblies import audits
from cutpaths.formats.streams.fields import json_chunks
from cutpaths.formats.streams.output import require_writable, write_whole
from cutpaths.formats.streams.source import Source
from cutpaths.jobs.auditing import audit


def run(options: Namespace, display: Display) -> None:
    """Write the audit in every form asked for, and summarise it."""
    files = [name for name in (options.graph, options.paths) if name]
    extras = (options.bed, options.fasta, options.report, options.colours)
    require_writable([options.output, *extras], [*files, options.ends])
    graph = inputs.load_graph(Source(options.graph), options)
    starts, ends = inputs.load_ends(graph, options)
    result = audit(graph, options.paths, options.kind, options.cover, starts=starts, ends=ends)  # type: ignore[arg-type]
    main = json_chunks(audits.as_data(result)) if options.json else audits.table_chunks(result)
    outputs = [(options.output, main)]
    if options.bed:
        outputs.append((options.bed, audits.bed_chunks(result)))
    if options.fasta:
        pieces_of(result).graph.strands()
        outputs.append((options.fasta, audits.piece_chunks(result)))
    if options.report:
        from cutpaths.pictures.report import audit_page

        outputs.append((options.report, [audit_page(files, result)]))
    if options.colours:
        from cutpaths.pictures.colours import audit_colours

        outputs.append((options.colours, [audit_colours(pieces_of(result))]))
    inputs.introduce(graph, display)
    display.notes(result.notes)
    display.finish()
    write_whole(*outputs)
    safe = int(result.safe.sum())
    display.tell(f"{safe:,} of {counted(len(result), 'path')} {are(safe)} {options.kind}.")
    if safe < len(result):
        pieces = counted(len(pieces_of(result).starts) - safe, "piece")
        others = "falls" if len(result) - safe == 1 else f"{len(result) - safe:,} fall"
        display.tell(f"The other {others} into {pieces}.", NOT_WRONG)
