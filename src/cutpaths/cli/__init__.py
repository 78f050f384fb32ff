"""The command: exit codes, messages and signals. Nothing heavy loads before arguments parse."""

import os
import sys

from cutpaths.cli.arguments import parse


def main(arguments: list[str] | None = None) -> int:
    """Run one command and return its exit code: 1 for bad data or I/O, 2 for bad usage."""
    options = parse(arguments)
    from cutpaths.cli.execution import execute

    return execute(options)


def run() -> None:
    """The entry point, which also takes charge of the process's signals and exit."""
    options = parse(None)
    from cutpaths.cli.execution import execute_interruptibly

    # NumPy's linear algebra is not used, and starting its threads takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    code = execute_interruptibly(options)
    sys.stderr.flush()
    # Output is flushed by now, and tearing down the compiler would be a tenth of a short run.
    os._exit(code)
