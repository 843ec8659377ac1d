# shellcheck shell=bash
# Starts ranks, the same way under either launcher.

source "$AMERTA_JOBS/lib/common.sh"

# set_launcher RANKS THREADS [RANKS_PER_NODE]
#
# Sets the array "launcher" to the words that go before a command to run it on bound ranks.
# Without RANKS_PER_NODE the ranks lie as the job's tasks do; with it, they fill node after node.
set_launcher() {
    local ranks=$1 threads=$2 per_node=${3-} options
    # These describe the job's tasks. Left in, they would cap the threads of a scaling study, and
    # confine the daemon that mpirun starts on each further node to the cores of one task.
    launcher=(env -u SLURM_CPUS_PER_TASK -u SLURM_TRES_PER_TASK -u SRUN_CPUS_PER_TASK)
    case $AMERTA_LAUNCHER in
    mpirun)
        if ((EUID == 0)); then
            launcher+=(OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1)
        fi
        # Neighbours in the channel should be neighbours in the machine, so never map by node.
        local mapping=${per_node:+ppr:$per_node:node}
        launcher+=(mpirun -n "$ranks" --map-by "${mapping:-slot}" --bind-to none)
        ;;
    srun)
        launcher+=(srun --mpi=pmix --ntasks="$ranks" --cpus-per-task="$threads" --cpu-bind=cores
            --distribution=block:block --kill-on-bad-exit=1 --export=ALL)
        if [[ $per_node ]]; then
            launcher+=(--nodes=$(((ranks + per_node - 1) / per_node)))
        fi
        ;;
    *) refuse "AMERTA_LAUNCHER is '$AMERTA_LAUNCHER'; write mpirun or srun" ;;
    esac
    read -ra options <<<"$AMERTA_LAUNCHER_OPTIONS"
    launcher+=("${options[@]}" bash "$AMERTA_JOBS/lib/bind-rank.sh" "$threads")
}
