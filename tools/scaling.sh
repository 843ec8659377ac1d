#!/bin/bash
# Strong and weak scaling on the machine at hand, as jobs/scaling.sbatch does it on a cluster.
# See --help.
set -euo pipefail

AMERTA_JOBS=$(realpath "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../jobs")
# shellcheck source-path=SCRIPTDIR/../jobs
source "$AMERTA_JOBS/lib/scaling.sh"

# Outside a job srun would queue for a node, and not measure this one.
[[ ${SLURM_JOB_ID-} ]] || AMERTA_LAUNCHER=mpirun
scaling_study 1 outputs/scaling "$@"
