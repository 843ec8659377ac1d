#!/bin/bash
# Strong and weak scaling over the cores of whole nodes. tools/scaling.sh --help lists the options.
#
#   sbatch --nodes=NODES jobs/scaling.sbatch [CASE] [options]
#
#SBATCH --job-name=amerta-scaling
#SBATCH --time=00:30:00
#SBATCH --threads-per-core=1
#SBATCH --exclusive
#SBATCH --no-requeue
set -euo pipefail

# SLURM runs a copy of this file, but remembers where the original is.
if [[ -z ${AMERTA_JOBS-} ]]; then
    original=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" |
        sed -n 's/^ *Command=//p')
    AMERTA_JOBS=$(cd "$SLURM_SUBMIT_DIR" && dirname "$(realpath "${original%%.sbatch*}.sbatch")")
fi
source "$AMERTA_JOBS/lib/scaling.sh"

scaling_study "$SLURM_JOB_NUM_NODES" "outputs/scaling-$SLURM_JOB_ID" "$@"
