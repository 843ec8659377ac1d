#!/bin/bash
# A refinement sweep. This job only checks the case and submits the work: the levels, and a job
# that collects them. The levels take its time limit, as that of each of their attempts.
#
#   sbatch --time=LIMIT jobs/sweep.sbatch CASE --nx SIZES [options]
#
# Where a job may not submit jobs, run it on the login node:
#
#   SBATCH_TIMELIMIT=LIMIT jobs/sweep.sbatch CASE --nx SIZES [options]
#
#SBATCH --job-name=amerta-sweep
#SBATCH --time=01:00:00
#SBATCH --ntasks=1
#SBATCH --no-requeue
set -euo pipefail

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
if [[ -e $here/lib/sweep.sh ]]; then
    AMERTA_JOBS=$here
fi
# SLURM runs a copy of this file, but remembers where the original is.
if [[ -z ${AMERTA_JOBS-} ]]; then
    original=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" |
        sed -n 's/^ *Command=//p')
    AMERTA_JOBS=$(cd "$SLURM_SUBMIT_DIR" && dirname "$(realpath "${original%%.sbatch*}.sbatch")")
fi
source "$AMERTA_JOBS/lib/sweep.sh"

if [[ $here != "$AMERTA_JOBS" && ${SLURM_JOB_ID-} ]]; then
    inherit_from_this_job
fi
submit_sweep "$@"
