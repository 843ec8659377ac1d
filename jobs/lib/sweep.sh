# shellcheck shell=bash
# Submits a refinement sweep: its levels, each on cores that suit its size, and their collection.

source "$AMERTA_JOBS/lib/common.sh"

# Through sbatch's own variables, which win over #SBATCH lines and lose to the site's settings.
inherit_from_this_job() {
    SBATCH_TIMELIMIT=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/.* TimeLimit=\(\S*\).*/\1/p')
    export SBATCH_TIMELIMIT SBATCH_PARTITION=$SLURM_JOB_PARTITION
    [[ -z ${SLURM_JOB_ACCOUNT-} ]] || export SBATCH_ACCOUNT=$SLURM_JOB_ACCOUNT
    [[ -z ${SLURM_JOB_QOS-} ]] || export SBATCH_QOS=$SLURM_JOB_QOS
    [[ -z ${SLURM_JOB_RESERVATION-} ]] || export SBATCH_RESERVATION=$SLURM_JOB_RESERVATION
}

# New jobs would inherit the variables that describe this one, and srun would obey them.
forget_this_job() {
    local name
    for name in "${!SLURM_@}"; do
        [[ $name =~ ^SLURM_(CONF|CONF_SERVER|CLUSTERS)$ ]] || unset "$name"
    done
}

# Prints "RANKS THREADS" for a level of so many cells.
layout_for() {
    local cores=$(($1 / AMERTA_CELLS_PER_CORE)) threads
    cores=$((cores < 1 ? 1 : cores > AMERTA_MAX_CORES ? AMERTA_MAX_CORES : cores))
    threads=$((cores < AMERTA_LEVEL_THREADS ? cores : AMERTA_LEVEL_THREADS))
    echo "$((cores / threads)) $threads"
}

# Adds the new job's number to "submitted". Half a sweep would only hold the locks that the next
# try needs, so a refusal withdraws the rest.
submit_part() {
    local reply
    if ! reply=$("$AMERTA_JOBS/submit" --parsable --export=ALL "$@"); then
        ((${#submitted[@]} == 0)) || scancel "${submitted[@]}"
        refuse "SLURM refused a job of this sweep, so none is left in the queue"
    fi
    submitted+=("${reply%%;*}") # in a federation the cluster's name follows
}

# submit_sweep CASE --nx SIZES [options]
submit_sweep() {
    local name listing sizes first last layout ranks threads submitted=()
    for name in AMERTA_CELLS_PER_CORE AMERTA_MAX_CORES AMERTA_LEVEL_THREADS; do
        require_count "$name" "${!name}"
    done
    forget_this_job
    prepare_program
    listing=$("$AMERTA_PROGRAM" sweep --list "$@")
    mapfile -t sizes <<<"$listing"
    [[ ${sizes[0]} =~ ^[0-9]+$ ]] || refuse "give a case and its sizes: CASE --nx 500:64000"

    # The tasks of an array all have one size, so each layout gets an array of its own.
    for ((first = 0; first < ${#sizes[@]}; first = last + 1)); do
        layout=$(layout_for "${sizes[first]}")
        for ((last = first; last + 1 < ${#sizes[@]}; last++)); do
            [[ $(layout_for "${sizes[last + 1]}") == "$layout" ]] || break
        done
        read -r ranks threads <<<"$layout"
        submit_part --array="$first-$last" --ntasks="$ranks" --cpus-per-task="$threads" \
            "$AMERTA_JOBS/lib/level.sbatch" "$@"
        say "job ${submitted[-1]}: nx = ${sizes[*]:first:last-first+1} on $ranks x $threads cores"
    done
    unset SBATCH_TIMELIMIT # collecting is short, and a short job starts sooner
    submit_part --dependency="afterok$(printf ':%s' "${submitted[@]}")" \
        "$AMERTA_JOBS/lib/collect.sbatch" "$@"
    say "job ${submitted[-1]} collects them"
}
