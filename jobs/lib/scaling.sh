# shellcheck shell=bash
# A scaling study: chooses the layouts of ranks and threads, and has amerta-mpi time each.

source "$AMERTA_JOBS/lib/launch.sh"
source "$AMERTA_JOBS/lib/cores.sh"

scaling_usage() {
    cat <<USAGE
Times a case (case1, if none is given) on more and more ranks and threads, into
DIR/strong_scaling.csv and DIR/weak_scaling.csv.

Usage: ${0##*/} [CASE] [options]

  --mode MODE           strong, weak or both (default: both)
  --nx N                cells in all, for strong scaling (default: 1000000)
  --nx-per-core N       cells for each core, for weak scaling (default: 100000)
  --threads LIST        threads in a rank, such as 1,4 (default: doubling, up to a node)
  --max-cores N         use no more cores than this (default: all)
  --seconds S           the length of each timing (default: 3)
  -o, --output-dir DIR  must not hold an earlier study (default: $folder)

Other options, such as --set KEY=VALUE, go to amerta-mpi bench.
USAGE
}

# Sets the locals of scaling_study.
read_scaling_options() {
    while (($# > 0)); do
        case $1 in
        --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
        -o?*) set -- -o "${1#-o}" "${@:2}" ;;
        esac
        case $1 in
        --mode) mode=${2-} ;;
        --nx) cells[strong]=${2-} ;;
        --nx-per-core) cells[weak]=${2-} ;;
        --threads) IFS=, read -ra thread_counts <<<"${2:-,}" ;;
        --max-cores) max_cores=${2-} ;;
        --seconds) seconds=${2-} ;;
        -o | --output-dir) folder=${2-} ;;
        --nthreads) refuse "a study chooses --nthreads itself; use --threads" ;;
        --scaling) refuse "a study chooses --scaling itself; use --mode" ;;
        -h | --help) scaling_usage && exit ;;
        *)
            bench_options+=("$1")
            shift
            continue
            ;;
        esac
        [[ ${2-} ]] || refuse "$1 needs a value; see --help"
        shift 2
    done
    [[ $mode =~ ^(strong|weak|both)$ ]] || refuse "--mode is '$mode'; write strong, weak or both"
    require_count --nx "${cells[strong]}"
    require_count --nx-per-core "${cells[weak]}"
    require_count --max-cores "$max_cores"
}

# Prints 1, 2, 4, ... and last the limit itself.
doubling_to() {
    local count
    for ((count = 1; count < $1; count *= 2)); do
        echo "$count"
    done
    echo "$1"
}

# Sets "layouts" to "RANKS THREADS RANKS_PER_NODE" for each point. One core always comes first,
# because speed-up is reckoned from a table's first row.
choose_layouts() {
    local widest=$((node_cores < max_cores ? node_cores : max_cores)) threads ranks most per_node
    ((${#thread_counts[@]} > 0)) || mapfile -t thread_counts < <(doubling_to "$widest")
    layouts=("1 1 1")
    for threads in "${thread_counts[@]}"; do
        require_count --threads "$threads"
        ((threads <= widest)) || refuse "--threads $threads: a rank can have at most $widest here"
        per_node=$((node_cores / threads))
        most=$((nodes * per_node < max_cores / threads ? nodes * per_node : max_cores / threads))
        for ranks in $(doubling_to "$most"); do
            if ((ranks * threads > 1)); then
                layouts+=("$ranks $threads $((ranks < per_node ? ranks : per_node))")
            fi
        done
    done
}

# Creates each table, empty, in a way that only one of two simultaneous studies can.
claim_tables() {
    local kind table
    claimed=()
    trap release_empty_tables EXIT
    mkdir -p -- "$folder" || refuse "cannot make the folder $folder"
    for kind in "$@"; do
        table=$folder/${kind}_scaling.csv
        if [[ ! -e $table ]] && (set -o noclobber && : >"$table"); then
            claimed+=("$table")
        elif [[ -e $table ]]; then
            refuse "$table belongs to another study; move it, or choose another folder with -o"
        else
            refuse "cannot write in $folder"
        fi
    done
}

# So that a study that was refused, or failed at once, does not stand in the way of the next.
release_empty_tables() {
    local table
    for table in "${claimed[@]}"; do
        [[ -s $table ]] || rm -f -- "$table"
    done
}

# scaling_study NODES DEFAULT_FOLDER [ARGUMENT...], on nodes that are all like this one
scaling_study() {
    local nodes=$1 folder=$2 node_cores
    node_cores=$(count_cores)
    # The mask says too much where SLURM does not confine its jobs.
    if ((node_cores > ${SLURM_CPUS_ON_NODE:-node_cores})); then
        node_cores=$SLURM_CPUS_ON_NODE
    fi
    local mode=both max_cores=$((nodes * node_cores)) seconds=3 thread_counts=() bench_options=()
    local -A cells=([strong]=1000000 [weak]=100000)
    read_scaling_options "${@:3}"

    local kinds=("$mode") kind layouts layout ranks threads per_node
    [[ $mode != both ]] || kinds=(strong weak)
    choose_layouts
    prepare_program
    claim_tables "${kinds[@]}"
    for kind in "${kinds[@]}"; do
        say "$kind scaling, on up to $nodes x $node_cores cores"
        for layout in "${layouts[@]}"; do
            read -r ranks threads per_node <<<"$layout"
            set_launcher "$ranks" "$threads" "$per_node"
            "${launcher[@]}" "$AMERTA_PROGRAM" bench --scaling "$kind" --seconds "$seconds" \
                --set "nx=${cells[$kind]}" --nthreads "$threads" --output-dir "$folder" \
                "${bench_options[@]}" </dev/null
        done
    done
    say "done; draw it with: amerta-plot ${claimed[*]@Q}"
}
