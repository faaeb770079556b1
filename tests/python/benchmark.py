"""What asking from Python costs. Run it where the package is installed, on an idle machine."""

import json
import statistics
import tempfile
import time
from datetime import datetime
from pathlib import Path

import hmfcluster as hmf
import numpy as np


def latency():
    """A point of lo takes 0.13 ms, so nearly all of this time is the asking."""
    seconds = []
    for energy in np.linspace(-0.1, 0.1, 1001):
        start = time.perf_counter()
        hmf.solve("lo", m0=0.7, energy=energy)
        seconds.append(time.perf_counter() - start)
    later = np.array(seconds[1:]) * 1000
    print(
        f"one answer: median {np.median(later):.2f} ms, mean {later.mean():.2f} ms; the first took {seconds[0]:.1f} s"
    )


def share_of_run(method):
    """Both solve 10,000 points in a new process. Neither's start counts, nor the sweep's output."""
    m0, energy = np.arange(100) / 100, np.arange(100) / 200
    with tempfile.TemporaryDirectory() as out:
        hmf.run({"map": [{"name": "a", "method": method, "m0": m0, "energy": energy}]}, out, progress=False)
        events = map(json.loads, next(Path(out, "logs").iterdir()).read_text().splitlines())
        when = {one["event"]: datetime.fromisoformat(one["@t"][:26]) for one in events}
    with hmf.Solver(progress=False) as solver:
        solver.solve("lo", m0=[0.5], energy=0)
        start = time.perf_counter()
        solver.solve(method, m0=m0[:, None], energy=energy)
        return (when["last_commit"] - when["first_tile"]).total_seconds() / (time.perf_counter() - start)


latency()
for method in ["vlasov", "vlasov-markers"]:
    shares = [share_of_run(method) for _ in range(1 if method == "vlasov" else 3)]
    print(f"10,000 points of {method}: {statistics.median(shares):.0%} of the rate of hmf run")
