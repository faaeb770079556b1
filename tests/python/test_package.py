"""Tests of the installed wheel."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import hmfcluster as hmf
import numpy as np
import pandas as pd
import pytest

ENDLESS = {"m0": 0.5, "energy": 0.1, "t_max": 100000}


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def wait_until(condition):
    patience = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < patience
        time.sleep(0.05)


def status(folder):
    return subprocess.run(["hmf", "status", folder], capture_output=True, text=True).stdout


def test_the_manual_prints_what_it_says():
    page = (Path(__file__).parents[2] / "docs" / "guides" / "python.md").read_text(encoding="utf-8")
    code, printed = ("".join(re.findall(f"```{kind}\n(.*?)```", page, re.S)) for kind in ["python", "text"])

    assert subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.PIPE, text=True).stdout == printed


def test_arrays_broadcast_in_order_but_a_key_that_takes_a_list_keeps_it():
    damping = np.array([0.2, 0.05])

    rows = hmf.solve("nlo", m0=np.array([[0.5], [0.7]]), energy=[-0.4, 0, 0.1], damping=damping, kurtosis_p=[2, 3, 4])

    assert list(rows.m0) == [0.5] * 3 + [0.7] * 3
    assert list(rows.status[:2]) == ["unphysical", "ok"]
    row = hmf.solve("nlo", m0=np.float32(0.7), energy=np.int64(0), damping=(0.2, 0.05), kurtosis_p=3)
    assert (row.m0, row.m_qss, row.state) == (0.7, rows.m_qss[4], "magnetised")
    assert hmf.solve("nlo", m0=0.5, energy=np.array([])).empty


def test_a_table_may_be_an_array_or_a_file_that_changes():
    def solve(table):
        return hmf.solve("pendula", m0=0.6, energy=0.05, p_table=table).m_qss

    for shape in ([[-1, 0], [0, 1], [1, 0]], [[-1, 1], [0, 1], [1, 1]]):
        np.savetxt("p.txt", shape)
        assert solve(Path("p.txt")) == solve("p.txt") == solve(np.array(shape))


def test_a_series_comes_as_arrays():
    row = hmf.solve("vlasov", m0=0.6, energy=0.05, measure=["series"], series_every=1)

    assert (row.t.shape, row.m.shape) == ((301,), (301,))
    assert row.m[0] == pytest.approx(0.6, abs=0.002)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"dampng": 1}, "did you mean 'damping'"),
        ({"m0": [0.5, 1.5, 0.2]}, "m0 must be between 0 and 1"),
        ({"energy": np.nan}, "energy must be a number"),
        ({"m0": [0.1, 0.2], "energy": [0, 0.1, 0.2]}, "do not broadcast"),
    ],
)
def test_a_bad_key_raises_the_tools_message_and_the_next_call_is_served(keys, message):
    with pytest.raises(ValueError, match=message):
        hmf.solve("lo", **{"m0": 0.5, "energy": 0, **keys})

    assert hmf.solve("lo", m0=0.7, energy=-0.1).m0 == 0.7


def test_an_interrupt_keeps_what_is_finished_and_leaves_the_solver_usable():
    def interrupt():
        wait_until(lambda: "1/2" in status("out"))
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    with hmf.Solver("out") as solver:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            solver.solve("vlasov-grid", **{**ENDLESS, "t_max": [20, 100000]})

        assert status("out").startswith("finished: 1/1")
        assert list(solver.finished.m_qss) == [solver.solve("vlasov-grid", **{**ENDLESS, "t_max": 20}).m_qss]


@pytest.mark.parametrize(
    "call",
    [
        f"Solver('out').solve('vlasov-grid', **{ENDLESS})",
        f"run({ {'map': [{'name': 'a', 'method': 'vlasov-grid', **ENDLESS}]} }, 'out')",
    ],
)
def test_no_process_outlives_a_killed_python(call):
    script = f"import hmfcluster; hmfcluster.{call}"
    with subprocess.Popen([sys.executable, "-c", script], env={**os.environ, "TMPDIR": os.getcwd()}) as python:
        wait_until(lambda: status("out").startswith("running: 0/1"))
        child = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().split()[0]
        python.kill()

    def has_ended():
        try:
            return Path(f"/proc/{child}/cmdline").read_text() == ""
        except OSError:
            return True

    wait_until(has_ended)


def test_a_sweep_has_words_and_the_values_of_single_points_even_before_its_files_are_written():
    sweep = {"name": "a", "method": "equilibrium", "m0": 0, "energy": np.array([-0.7, 0.1, 0.3])}
    results = hmf.run({"map": [{**sweep, "vary": {"field": np.array([0, 0.1])}}]}, out=Path("out"))

    data = results["a"].sel(m0=0)
    assert data.status.sel(field=0).values.tolist() == ["unphysical", "ok", "ok"]
    assert data.state.sel(energy=0.3).values.tolist() == ["homogeneous", ""]
    assert data.m_qss.sel(energy=0.1, field=0.1) == hmf.solve("equilibrium", m0=0, energy=0.1, field=0.1).m_qss
    table = results.table("a")
    Path("out/a.nc").unlink()
    pd.testing.assert_frame_equal(table, hmf.open("out").table("a"))
    with pytest.raises(ValueError, match="locate"):
        results.transitions("a")
    with pytest.raises(ValueError, match="unknown method"):
        hmf.run({"map": [{**sweep, "method": "none"}]}, out="bad")
