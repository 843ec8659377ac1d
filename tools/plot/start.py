"""What the launcher runs. Python looks for the package in this file's folder first."""

import gc
import os
import sys

if __name__ == "__main__":
    # Figures are drawn in forked processes, which must not inherit a pool of threads.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    # A notebook's or desktop's back end may not exist for this interpreter.
    os.environ["MPLBACKEND"] = "agg"

    from amerta_plot.cli import main

    gc.freeze()  # the collector would else search the loaded modules again and again
    sys.exit(main())
