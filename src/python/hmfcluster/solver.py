"""Single points, from one hmf that keeps running."""

import functools
import json
import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ._process import PathLike, Process, ask, node_flags
from ._progress import bar
from ._values import plain


class Solver:
    """Solves points, and never solves one twice.

    Args:
        out: The folder whose checkpoint keeps the results. Without one they last until the solver is closed.
        threads: How many points this machine solves at once. The default is one for each core.
        ssh: Other machines that solve points too.
        ssh_command: What to run in place of ssh.
        progress: Whether work that lasts over two seconds shows a bar.

    Attributes:
        finished: The rows that the last interrupted call had finished.
    """

    def __init__(
        self,
        out: PathLike | None = None,
        *,
        threads: int | None = None,
        ssh: str | Iterable[str] | None = None,
        ssh_command: str | None = None,
        progress: bool = True,
    ) -> None:
        self.finished = pd.DataFrame()
        self._server = _Server(out, node_flags(threads, ssh, ssh_command))
        self._progress = progress
        self._turn = threading.Lock()
        weakref.finalize(self, self._server.close)

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End hmf, and free the folder for a sweep."""
        self._server.close()

    def solve(self, method: str, **keys: Any) -> "pd.Series | pd.DataFrame":
        """Solve one point and return its row, or solve many and return their table.

        The keys are those of a map in a sweep file. Arrays broadcast, for any key that takes one value, and the table
        has a column for each such key. After an interrupt, the same call goes on where it stopped.

        Raises:
            ValueError: A key or a value is not valid.
        """
        fixed = plain({"method": method, **keys})
        varied = _broadcast(fixed)
        if varied == []:
            return pd.DataFrame()

        requests = [{**fixed, **one, "id": number} for number, one in enumerate(varied or [{}])]
        rows: dict[int, dict[str, Any]] = {}
        with self._turn:
            try:
                self._gather(requests, rows)
            except KeyboardInterrupt:
                self.finished = _table(rows, varied or [{}])
                raise
        return pd.Series(rows[0], dtype=object) if varied is None else _table(rows, varied)

    def _gather(self, requests: list[dict[str, Any]], rows: dict[int, dict[str, Any]]) -> None:
        process = self._server.process()
        unread = len(requests)
        try:
            process.send(map(json.dumps, requests))
            with bar(self._progress, total=unread) as shown:
                while unread > 0:
                    answer = process.read()
                    unread -= 1
                    if answer["status"] == "refused":
                        raise ValueError(answer["note"])
                    number = answer.pop("id")
                    rows[number] = {name: _cell(name, value) for name, value in answer.items()}
                    shown.update()
        finally:
            # Only its end stops the work that nobody waits for. The checkpoint keeps what is finished.
            if unread > 0:
                self._server.stop()


def solve(method: str, **keys: Any) -> "pd.Series | pd.DataFrame":
    """Solve on this machine, as `Solver.solve` does."""
    return _shared(os.getpid()).solve(method, **keys)


class _Server:
    """An `hmf solve` that starts when it is needed."""

    def __init__(self, out: PathLike | None, flags: list[str]) -> None:
        self._out = None if out is None else os.path.abspath(out)
        self._flags = flags
        self._owner = os.getpid()
        self._scratch: str | None = None
        self._process: Process | None = None

    def process(self) -> Process:
        if os.getpid() != self._owner:
            raise RuntimeError("a Solver belongs to the process that made it; make another one here")
        if self._process is None or not self._process.is_running:
            self.stop()
            self._process = Process(["solve", f"--out={self._folder()}", *self._flags])
        return self._process

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None and os.getpid() == self._owner:
            process.close()

    def close(self) -> None:
        self.stop()
        if self._scratch is not None and os.getpid() == self._owner:
            shutil.rmtree(self._scratch, ignore_errors=True)
        self._scratch = None

    def _folder(self) -> str:
        if self._out is not None:
            return self._out
        self._scratch = self._scratch or tempfile.mkdtemp(prefix="hmf-")
        return self._scratch


@functools.cache
def _shared(process_id: int) -> Solver:
    """One for each process, as a forked one must not read its parent's answers."""
    return Solver()


@functools.cache
def _key_types() -> dict[str, str]:
    return {name: key["type"] for keys in ask("methods", "--json").values() for name, key in keys.items()}


def _is_array(key: str, value: Any) -> bool:
    """Whether this gives a key many values, and is not one value that is a list."""
    if not isinstance(value, list):
        return False
    match _key_types().get(key.lower()):
        case "numbers" | "choices":
            return False
        case "table":
            return any(isinstance(item, str) for item in value)
    return True


def _broadcast(keys: dict[str, Any]) -> list[dict[str, Any]] | None:
    """The values of the arrays at each point, or None if there are no arrays."""
    arrays = {key: np.array(value, dtype=object) for key, value in keys.items() if _is_array(key, value)}
    if not arrays:
        return None
    try:
        columns = [array.ravel() for array in np.broadcast_arrays(*arrays.values())]
    except ValueError:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        raise ValueError(f"these arrays do not broadcast: {shapes}") from None
    return [dict(zip(arrays, values, strict=True)) for values in zip(*columns, strict=True)]


def _cell(name: str, value: Any) -> Any:
    if isinstance(value, list):
        return np.array(value, dtype=float)
    if isinstance(value, str) or name == "state":
        return value
    return np.nan if value is None else float(value)


def _table(rows: dict[int, dict[str, Any]], varied: list[dict[str, Any]]) -> pd.DataFrame:
    numbers = sorted(rows)
    # The answer's m0 and energy are those that were solved, so they win over those that were asked.
    whole = [{**rows[number], **varied[number], **rows[number]} for number in numbers]
    return pd.DataFrame(whole, index=numbers)
