#!/bin/bash
# Times amerta-mpi beside the Python amerta, Clawpack and SWMM, and against itself. Run it on an
# idle machine. The peers are installed from PyPI into FOLDER, which is kept for next time.
#
#     tools/peers.sh FOLDER [--program PATH] [--baseline PATH] [--rounds N] [--scale S] [PART...]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
peers=$(realpath -m "${1:?name a scratch folder for the peers}")
export FFLAGS='-O3 -march=native -flto'

if ! "$peers/bin/python" -c 'import amerta_sv, clawpack, swmm.toolkit' 2>/dev/null; then
    need_packages python3-venv python3-dev gfortran
    "$(system_python)" -m venv "$peers"
    "$peers/bin/pip" install -q amerta==0.0.3 swmm-toolkit==0.17.0 meson-python ninja \
        setuptools wheel
    PATH=$peers/bin:$PATH "$peers/bin/pip" install -q --no-build-isolation --no-cache-dir \
        --no-binary clawpack clawpack==5.14.0
fi

((EUID != 0)) || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
NUMBA_NUM_THREADS=1 "$peers/bin/python" -B "$ROOT/tools/peers/compare.py" \
    --program "$ROOT/build/bin/amerta-mpi" "${@:2}"
