"""Exits with 0 if this interpreter can run amerta-plot, and else says why not in one line.

The modules are really imported, for on a cluster one can be present and yet fail to load.
"""

import importlib
import sys

LEAST_PYTHON = (3, 9)
LEAST_MATPLOTLIB = (3, 6)

if sys.version_info < LEAST_PYTHON:
    sys.exit("it is Python " + sys.version.split()[0])
for name in ("numpy", "netCDF4", "PIL.Image", "matplotlib"):
    try:
        module = importlib.import_module(name)
    except Exception as error:
        sys.exit("cannot import " + name + ": " + " ".join(str(error).split())[:160])
if tuple(int(part) for part in module.__version__.split(".")[:2]) < LEAST_MATPLOTLIB:
    sys.exit("it has matplotlib " + module.__version__)
