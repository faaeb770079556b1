"""Runs a sweep."""

import contextlib
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._process import PathLike, Process, node_flags
from ._progress import bar
from ._values import toml
from .results import Results


def run(
    sweep: PathLike | Mapping[str, Any],
    out: PathLike | None = None,
    *,
    threads: int | None = None,
    ssh: str | Iterable[str] | None = None,
    ssh_command: str | None = None,
    progress: bool = True,
) -> Results:
    """Run a sweep, or resume it, and return its results.

    Args:
        sweep: A sweep file, or a dict with its structure, in which "map" is a list of dicts.
        out: The output folder. The default is results/ and the file's name, or results/sweep.
        threads: How many points this machine solves at once. The default is one for each core.
        ssh: Other machines that solve points too.
        ssh_command: What to run in place of ssh.
        progress: Whether work that lasts over two seconds shows a bar.

    Raises:
        ValueError: The sweep is not valid.
        RuntimeError: Some points failed, or a file could not be written. `open` still reads what was finished.
    """
    with tempfile.TemporaryDirectory(prefix="hmf-") as scratch:
        if isinstance(sweep, Mapping):
            file = Path(scratch, "sweep.toml")
            file.write_text(toml(sweep), encoding="utf-8")
        else:
            file = Path(sweep).absolute()
        folder = Path("results", file.stem) if out is None else Path(out)
        command = ["run", str(file), f"--out={os.path.abspath(folder)}", "--progress"]
        process = Process([*command, *node_flags(threads, ssh, ssh_command)])
        with contextlib.closing(process), bar(progress) as shown:
            while (counts := process.read()) is not None:
                shown.total = counts["total"]
                shown.update(counts["done"] + counts["failed"] - shown.n)
            shown.update((shown.total or 0) - shown.n)
    return Results(folder)
