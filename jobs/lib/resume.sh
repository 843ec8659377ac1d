# shellcheck shell=bash
# Runs the program on the whole allocation until it ends or the time limit nears, and then puts
# the job back in the queue. The job script sets "warned" if SIGUSR1 comes before this is read.

source "$AMERTA_JOBS/lib/launch.sh"

# The signal goes straight to one rank, which is enough, for the ranks agree on when to stop. Sent
# through a launcher it would kill whatever is still starting. A rank that is not ready ignores
# it, so it is repeated for as long as the run lasts.
ask_to_stop() {
    local pid
    say "asking the run to stop with a checkpoint"
    while [[ -d $mailbox ]]; do
        if pid=$(readlink "$mailbox/pid"); then
            kill -USR1 "$pid" 2>/dev/null || true
        fi
        sleep 0.2
    done
}

# Returns the status of the program: 75 if it stopped early.
run_until_warned() {
    local folder mailbox child status interrupted
    folder=$(mktemp -d) || return 1
    mailbox=$folder/$(uname -n)
    mkdir "$mailbox" || return 1

    trap 'interrupted=yes; ask_to_stop &' USR1
    trap 'interrupted=yes cancelled=yes; ask_to_stop &' TERM
    if [[ ${warned-} ]]; then
        ask_to_stop &
    fi
    # In the background, because bash runs no trap while it waits for a foreground command.
    "${launcher[@]}" bash "$AMERTA_JOBS/lib/watch-rank.sh" "$folder" "$AMERTA_PROGRAM" "$@" &
    child=$!
    interrupted=yes
    while [[ $interrupted ]]; do
        interrupted=
        wait "$child"
        status=$?
    done

    if ((status == 0)) && [[ -e $mailbox/stopped ]]; then
        status=75
    fi
    trap '' USR1
    trap - TERM
    rm -r "$folder"
    return "$status"
}

requeue() {
    # One task of an array has the array's own number, by which all of them would be requeued.
    local job=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
    # "Incomplete" leaves a job alone that was cancelled a moment ago; SLURM would revive it.
    scontrol requeue Incomplete "${job:-$SLURM_JOB_ID}"
}

# run_resumably ARGUMENT... for the program
run_resumably() {
    local ranks=${SLURM_NTASKS:-$((SLURM_JOB_NUM_NODES * ${SLURM_NTASKS_PER_NODE:-1}))}
    local threads=${SLURM_CPUS_PER_TASK:-1} requeues=${SLURM_RESTART_COUNT:-0}
    local status=0 cancelled=
    require_count AMERTA_MAX_REQUEUES "$AMERTA_MAX_REQUEUES" 0
    prepare_program
    set_launcher "$ranks" "$threads"
    say "attempt $((requeues + 1)): $ranks x $threads cores of $SLURM_JOB_NODELIST"

    run_until_warned --restart --nthreads "$threads" "$@" || status=$?
    if ((status != 75)); then
        return "$status"
    elif [[ $cancelled ]]; then
        say "not requeued: the job was told to end. Submit it again to go on"
    elif ((requeues >= AMERTA_MAX_REQUEUES)); then
        say "not requeued: AMERTA_MAX_REQUEUES is $AMERTA_MAX_REQUEUES. Submit it again to go on"
    else
        say "going back into the queue"
        requeue || say "SLURM refused to requeue the job. Submit it again to go on"
    fi
    return 75
}
