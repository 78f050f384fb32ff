"""The first release, taken from the repository's history, to measure today's code beside."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

from measure import HERE, WORK, Missing, require

COMMIT = "36cd9dc"


def source() -> Path:
    """The folder from which `import cutpaths` gives that release."""
    folder = WORK / COMMIT
    if not folder.exists():
        require("git", "Debian's git")
        archive = subprocess.run(
            ["git", "archive", COMMIT, "src"], cwd=HERE.parent, capture_output=True, check=False
        )
        if archive.returncode:
            raise Missing(f"commit {COMMIT} is not in this checkout's history")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder.with_suffix(".part"), filter="data")
        folder.with_suffix(".part").rename(folder)
    return folder / "src"


def python() -> list[object]:
    """This interpreter, with that release in place of the installed one."""
    return ["env", f"PYTHONPATH={source()}", sys.executable]


def command() -> list[object]:
    """That release's `cutpaths`. Its first run of each command compiles."""
    return [*python(), "-m", "cutpaths"]
