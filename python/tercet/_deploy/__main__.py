"""Runs the engine from this folder, without the package around it, which may not be built."""

import importlib
import importlib.util
import sys
from pathlib import Path

folder = Path(__file__).parent
sys.path[0] = str(folder.parent)
sys.dont_write_bytecode = True
if importlib.util.find_spec("distributed"):  # Otherwise the program says what to install.
    importlib.import_module(f"{folder.name}.importing").import_dask_quickly()
    importlib.import_module(f"{folder.name}.serving").main()
