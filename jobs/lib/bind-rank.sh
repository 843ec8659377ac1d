#!/bin/bash
# Becomes one rank, bound to cores of its own with a thread pinned to each.
#
#   bind-rank.sh THREADS COMMAND...
#
# mpirun's own binding counts from the first core of the node or the control group, whatever
# affinity mask it was started with, so two jobs on a node can land on the same cores. Here the
# ranks of a node divide the mask that they inherit. A rank that srun has bound keeps its cores.
set -euo pipefail
source "${BASH_SOURCE[0]%/*}/cores.sh"

threads=$1
shift
local_rank=${OMPI_COMM_WORLD_LOCAL_RANK:-${SLURM_LOCALID:-0}}
mapfile -t cores < <(list_cores)
first=$((${#cores[@]} == threads ? 0 : local_rank * threads))
export OMP_NUM_THREADS=$threads

# Where SLURM does not confine a job, nothing tells which cores are its own. Pinning would then
# pile the ranks of several jobs on the first cores; the kernel does better.
if ((${#cores[@]} > ${SLURM_CPUS_ON_NODE:-${#cores[@]}} || first + threads > ${#cores[@]})); then
    echo "amerta-mpi jobs: a rank on $(uname -n) has no cores of its own and is left unbound" >&2
    unset OMP_PLACES
    OMP_PROC_BIND=false exec "$@"
fi

printf -v cpus '%s,' "${cores[@]:first:threads}"
OMP_PLACES=cores OMP_PROC_BIND=close exec taskset --cpu-list "${cpus%,}" "$@"
