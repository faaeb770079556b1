"""The progress bar, for a terminal or a notebook."""

import warnings
from typing import Any

with warnings.catch_warnings():
    # In a notebook without widgets it draws a bar of text, which needs no apology.
    warnings.simplefilter("ignore")
    from tqdm.auto import tqdm


def bar(is_shown: bool, total: int | None = None) -> Any:
    """A bar that appears once the work has lasted two seconds."""
    return tqdm(total=total, unit="point", delay=2, disable=not is_shown)
