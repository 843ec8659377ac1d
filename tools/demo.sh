#!/bin/bash
# Installs what is missing, builds in build/, and runs the Stoker dam break on four ranks.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

need_solver_packages
build "$ROOT/build" "$@"

((EUID != 0)) || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# With four cores or more, --oversubscribe changes nothing.
mpirun --oversubscribe -np 4 "$ROOT/build/bin/amerta-mpi" "$ROOT/configs/case1_stoker.cfg" -o outputs
