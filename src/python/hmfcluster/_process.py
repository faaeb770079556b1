"""Starts hmf, reads its lines of JSON, and turns its log into warnings and exceptions."""

import contextlib
import io
import json
import os
import queue
import subprocess
import threading
import warnings
from collections import deque
from collections.abc import Iterable, Sequence
from typing import IO, Any

from hmfcluster_program import PATH

PathLike = str | os.PathLike[str]

BAD_INPUT = 2
"""The exit code with which hmf refuses what it was given."""


def node_flags(threads: int | None, ssh: str | Iterable[str] | None, ssh_command: str | None) -> list[str]:
    """The flags that say where points are solved."""
    hosts = [ssh] if isinstance(ssh, str) else [] if ssh is None else list(ssh)
    flags = [f"--ssh={host}" for host in hosts]
    flags += [] if threads is None else [f"--threads={threads}"]
    flags += [] if ssh_command is None else [f"--ssh-command={ssh_command}"]
    return flags


def ask(*arguments: str) -> Any:
    """Run a command to its end, and return the last JSON that it printed."""
    with contextlib.closing(Process(arguments)) as process:
        last = None
        while (line := process.read()) is not None:
            last = line
        return last


class Process:
    """A running hmf. It ends by itself when nothing reads its output, and so does not outlive Python."""

    def __init__(self, arguments: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        # In a session of its own it gets no Ctrl-C, which is for Python to handle.
        self._child = subprocess.Popen([PATH, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
        assert self._child.stdin and self._child.stdout and self._child.stderr
        self._output = self._child.stdout
        self._unsent: queue.SimpleQueue[Iterable[str] | None] = queue.SimpleQueue()
        self._warnings: deque[str] = deque(maxlen=100)
        self._errors: deque[str] = deque(maxlen=100)
        self._logger = threading.Thread(target=self._read_log, args=[self._child.stderr], daemon=True)
        self._logger.start()
        threading.Thread(target=self._write, args=[self._child.stdin], daemon=True).start()

    @property
    def is_running(self) -> bool:
        return self._child.poll() is None

    def send(self, lines: Iterable[str]) -> None:
        """Write lines from another thread, as hmf takes no more while its answers are unread."""
        self._unsent.put(lines)

    def read(self) -> Any:
        """The next line of JSON, or None after a good end."""
        line = self._output.readline()
        if not line:
            self._child.wait()
            self._logger.join()
        while self._warnings:
            warnings.warn(self._warnings.popleft(), stacklevel=3)
        if line:
            return json.loads(line)
        if self._child.returncode == 0:
            return None
        message = "\n".join(self._errors) or f"hmf ended with code {self._child.returncode}"
        raise ValueError(message) if self._child.returncode == BAD_INPUT else RuntimeError(message)

    def close(self) -> None:
        """Have it stop, and wait until it has saved its work."""
        self._unsent.put(None)
        self._output.close()
        if os.name == "nt":
            self._child.terminate()
        self._child.wait()

    def _write(self, stdin: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stdin:
            while (lines := self._unsent.get()) is not None:
                stdin.writelines(f"{line}\n".encode() for line in lines)
                stdin.flush()

    def _read_log(self, stderr: IO[bytes]) -> None:
        with io.TextIOWrapper(stderr, encoding="utf-8", errors="replace") as log:
            for line in log:
                level, _, message = line.rstrip().partition(" ")[2].partition(" ")
                if level == "WRN":
                    self._warnings.append(message)
                elif level in ("ERR", "FTL"):
                    self._errors.append(message)
                elif level != "INF":
                    self._errors.append(line.rstrip())
