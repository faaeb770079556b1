"""Spells Python's and NumPy's values as hmf reads them."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np


def plain(value: Any) -> Any:
    """The same value in the types of JSON. A file gets its whole path, as hmf may have another working folder."""
    if isinstance(value, np.floating):
        # By its digits, so that a 0.1 of single precision stays 0.1.
        value = float(str(value))
    elif isinstance(value, np.generic):
        value = value.item()

    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, os.PathLike) or (isinstance(value, str) and "." in value and os.path.isfile(value)):
        return os.path.abspath(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items() if item is not None}
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        return plain(array[()]) if array.ndim == 0 else [plain(item) for item in array]
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    raise ValueError(f"hmf takes numbers, words, lists and paths, not {value!r}")


def toml(sweep: Mapping[str, Any]) -> str:
    """The text of a sweep file."""
    return "".join(f"{_inline(key)} = {_inline(value)}\n" for key, value in plain(sweep).items())


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_inline(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, ensure_ascii=False)
