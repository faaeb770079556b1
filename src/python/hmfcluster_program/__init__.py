"""The hmf that the wheel carries. It is a package of its own, so that the command starts without loading pandas."""

import os
import signal
import subprocess
import sys
from pathlib import Path

PATH = Path(__file__).parent / "bin" / ("hmf.exe" if os.name == "nt" else "hmf")


def main() -> None:
    """Become hmf, with the same arguments."""
    if sys.platform == "win32":
        # Windows cannot replace a process. Ctrl-C reaches both, and is for hmf to handle.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call([str(PATH), *sys.argv[1:]]))
    os.execv(PATH, [str(PATH), *sys.argv[1:]])
