"""Run the benchmarks, or those named, and print the tables of docs/performance.md."""

import argparse

import assembling
import auditing
import builder
import commands
import exhaustive
import files
import quality
import walks
from measure import WORK, Missing, hardware

BENCHMARKS = {
    function.__name__: function
    for function in (
        *(assembling.assemble, assembling.variety, assembling.depth),
        *(assembling.long, assembling.given, auditing.chimeras, auditing.misjoins),
        *(
            walks.peer,
            walks.scipy,
            walks.roots,
            walks.growth,
            walks.hard,
            walks.remainder,
        ),
        *(files.files, exhaustive.exhaustive),
        *(
            commands.startup,
            commands.first_use,
            commands.builder,
            commands.agreement,
            builder.counting,
        ),
        quality.quality,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    WORK.mkdir(exist_ok=True)
    print(f"Machine: {hardware()}.")
    for name in names:
        print(f"\n## {BENCHMARKS[name].__doc__} (`{name}`)\n", flush=True)
        try:
            BENCHMARKS[name]()
        except Missing as missing:
            print(f"Skipped: {missing}.")
