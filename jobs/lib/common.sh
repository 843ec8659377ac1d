# shellcheck shell=bash
# Reads the site's settings and finds the program. Every script starts here, with AMERTA_JOBS
# naming the folder above this one.

source "$AMERTA_JOBS/site.sh"

say() {
    printf 'amerta-mpi jobs: %s\n' "$*" >&2
}

# Ends with the status that the program has for bad input.
refuse() {
    say "error: $*"
    exit 2
}

# require_count NAME VALUE [LEAST]. Bash evaluates text in arithmetic, so check before using it.
require_count() {
    local least=${3-1}
    if [[ ! $2 =~ ^(0|[1-9][0-9]{0,14})$ ]] || (($2 < least)); then
        refuse "$1 is '$2'; give a whole number, $least or more"
    fi
}

load_modules() {
    local modules
    read -ra modules <<<"$AMERTA_MODULES"
    ((${#modules[@]} > 0)) || return 0
    local -
    set +eu # module systems are not written for these options
    # "module" is a shell function, which a job need not inherit.
    if ! command -v module >/dev/null; then
        # shellcheck source=/dev/null
        source /etc/profile
    fi
    module load "${modules[@]}" || refuse "cannot load AMERTA_MODULES: $AMERTA_MODULES"
}

find_program() {
    local candidate candidates=("$AMERTA_PROGRAM")
    if [[ -z $AMERTA_PROGRAM ]]; then
        candidates=("$AMERTA_JOBS"/{../../..,../build}/bin/amerta-mpi amerta-mpi)
        # Three folders above a checkout is no prefix of ours.
        [[ $AMERTA_JOBS == */share/amerta-mpi/jobs ]] || unset 'candidates[0]'
    fi
    for candidate in "${candidates[@]}"; do
        if candidate=$(type -P -- "$candidate") && [[ -x $candidate ]]; then
            AMERTA_PROGRAM=$(realpath --no-symlinks -- "$candidate")
            return
        fi
    done
    refuse "cannot find ${AMERTA_PROGRAM:-amerta-mpi}; set AMERTA_PROGRAM in $AMERTA_JOBS/site.sh"
}

# Makes AMERTA_PROGRAM the full path of a program that is ready to run.
prepare_program() {
    load_modules
    find_program
}
