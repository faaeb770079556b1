"""Non-equilibrium phase diagrams of the Hamiltonian mean field model.

`solve` and `Solver` answer single points, `run` runs a sweep, and `open` reads one. The program hmf does the work.
"""

from .results import Results, open
from .solver import Solver, solve
from .sweep import run

__all__ = ["Results", "Solver", "open", "run", "solve"]
