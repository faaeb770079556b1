"""Reads the output folder of a sweep."""

import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from ._process import PathLike, ask


class Results(Mapping[str, xr.Dataset]):
    """The maps of a sweep, by name. Each is a Dataset over its base grid and its varied keys."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder).absolute()
        status = ask("status", str(self.folder), "--json")
        self._names = [one["name"] for one in status["maps"] if not one["name"].endswith(": requests")]
        self._files = self.folder
        is_written = all((self.folder / f"{name}.nc").exists() for name in self._names)
        if status["state"] != "finished" or not is_written or not self._names:
            # The files are missing or behind the checkpoint, and the folder may be read-only.
            self._scratch = tempfile.TemporaryDirectory(prefix="hmf-")
            self._files = Path(self._scratch.name)
            ask("report", str(self.folder), f"--out={self._files}", "--no-figures")

    def __getitem__(self, name: str) -> xr.Dataset:
        data: xr.Dataset = xr.load_dataset(self._files / f"{self._known(name)}.nc")
        return data.assign({key: _words(data[key]) for key in data if "flag_meanings" in data[key].attrs})

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<Results in {self.folder}: {', '.join(self._names)}>"

    def table(self, name: str) -> pd.DataFrame:
        """Every point of a map, with those that refine and locate have added."""
        return _read(self._files / f"{self._known(name)}.csv")

    def transitions(self, name: str) -> pd.DataFrame:
        """The transitions that a map's locate has found."""
        path = self._files / "transitions" / f"{self._known(name)}.csv"
        if not path.exists():
            raise ValueError(f'map {name} has no transitions: give it locate = "energy", and run it again')
        return _read(path)

    def _known(self, name: str) -> str:
        if name not in self._names:
            raise KeyError(f"no map {name!r} in {self.folder}; it has {', '.join(self._names)}")
        return name


def open(folder: PathLike) -> Results:
    """Read the results of a sweep. Of one that is running or was stopped, these are its finished points."""
    return Results(folder)


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, float_precision="round_trip", dtype={"note": str}).fillna({"note": ""})


def _words(codes: xr.DataArray) -> xr.DataArray:
    """The words that codes stand for. A missing code gives an empty one."""
    words = np.array([*codes.attrs["flag_meanings"].split(), ""])
    return xr.DataArray(words[codes.fillna(-1).to_numpy().astype(int)], dims=codes.dims)
