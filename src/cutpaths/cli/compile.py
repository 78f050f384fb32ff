"""``cutpaths compile``."""

from __future__ import annotations

import subprocess
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor

from cutpaths.base.cache import writable_folder
from cutpaths.base.errors import InputError
from cutpaths.base.parallel import thread_count
from cutpaths.base.progress import stage
from cutpaths.cli import rehearsals
from cutpaths.cli.display import Display


def run(options: Namespace, display: Display) -> None:
    """Run each rehearsal in a process of its own, as one process compiles on one core."""
    if (folder := writable_folder()) is None:
        raise InputError("no cache folder can be written; set NUMBA_CACHE_DIR to one that can")

    def rehearse(name: str) -> None:
        stage(f"compiling for {name}")
        command = [sys.executable, "-P", "-m", rehearsals.__name__, name]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            cause = done.stderr.strip().rpartition("\n")[2] or f"exit code {done.returncode}"
            raise OSError(f"compiling for {name} failed: {done.stderr if options.debug else cause}")

    with ThreadPoolExecutor(thread_count(options.threads)) as pool:
        list(pool.map(rehearse, rehearsals.REHEARSALS))
    display.finish()
    display.tell(f"Every command is compiled for this processor, in {folder}.")
