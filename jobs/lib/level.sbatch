#!/bin/bash
# One level of a sweep, as a task of an array. sweep.sbatch submits it.
#
#SBATCH --job-name=amerta-level
#SBATCH --time=01:00:00
#SBATCH --threads-per-core=1
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
trap 'warned=yes' USR1 # first of all, for unhandled it would end the job
set -euo pipefail
source "$AMERTA_JOBS/lib/resume.sh"

run_resumably sweep --level "$SLURM_ARRAY_TASK_ID" "$@"
