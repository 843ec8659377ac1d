#!/bin/bash
# Gathers a sweep's levels into its table and figure. sweep.sbatch submits it to run after them;
# if one fails, it is cancelled rather than left in the queue for ever.
#
#SBATCH --job-name=amerta-collect
#SBATCH --time=00:15:00
#SBATCH --ntasks=1
#SBATCH --threads-per-core=1
#SBATCH --kill-on-invalid-dep=yes
set -euo pipefail
source "$AMERTA_JOBS/lib/launch.sh"

prepare_program
set_launcher 1 1
"${launcher[@]}" "$AMERTA_PROGRAM" sweep --collect "$@"
