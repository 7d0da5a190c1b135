"""Imports Dask for a client that sends only text and bytes. `sweep` uses this too."""

import gc
import sys
import warnings


def import_dask_quickly() -> None:
    """It takes a second or so, much of it for packages that only arrays need."""
    sys.modules.update(dict.fromkeys(["numpy", "pandas"]))  # type: ignore[arg-type]
    gc.disable()
    from distributed.versions import VersionMismatchWarning

    gc.freeze()
    gc.enable()
    # Only text travels, so of all the versions that Dask compares, just its own matter.
    all_but_dask = r"(?s)(?!.*\| (dask|distributed) )"
    warnings.filterwarnings("ignore", all_but_dask, VersionMismatchWarning)
