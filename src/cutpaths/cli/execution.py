"""Run a parsed command, and turn every expected failure into one message."""

from __future__ import annotations

import gc
import os
import signal
import threading
from argparse import Namespace
from importlib import import_module

from cutpaths.base.errors import InputError
from cutpaths.cli.display import Display, say
from cutpaths.formats.streams.output import remove_unfinished


def execute(options: Namespace) -> int:
    """The command's exit code."""
    try:
        with Display(options.progress, options.quiet) as display:
            import_module(f"cutpaths.cli.{options.command}").run(options, display)
    except BrokenPipeError:
        return 128 + 13  # as if ended by SIGPIPE
    except (InputError, OSError, MemoryError) as failure:
        if options.debug:
            raise
        say(f"cutpaths: error: {_explain(failure)}")
        return 1
    return 0


def execute_interruptibly(options: Namespace) -> int:
    """`execute` on another thread, since a running kernel would put off signals on this one."""

    def stop(number: int, _frame: object) -> None:
        remove_unfinished()
        os._exit(128 + number)

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), stop)
    # Loading Numba makes a great many objects, none of them garbage.
    gc.set_threshold(1_000_000)
    codes: list[int] = []
    worker = threading.Thread(target=lambda: codes.append(execute(options)), daemon=True)
    worker.start()
    while worker.is_alive():
        worker.join(0.1)
    return codes[0] if codes else 1


def _explain(failure: Exception) -> str:
    if isinstance(failure, MemoryError):
        return "out of memory"
    if isinstance(failure, OSError) and failure.strerror:
        return f"{failure.filename}: {failure.strerror}" if failure.filename else failure.strerror
    return str(failure)
