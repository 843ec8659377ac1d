# shellcheck shell=bash
# Completes amerta-mpi's command lines in bash 4.4 or later. Source it, or let bash-completion load
# it. The program itself says what may come next (src/cli/completion.h), so nothing is listed here.

# Splits the line up to the cursor into `words`, without their quotes. COMP_WORDS would not do: it
# also splits at = and :. Readline replaces only $1, the end of the last word, so `kept` is set to the
# length of what comes before that. Fails if only the shell can know the last word, as after $ or >.
_amerta_mpi_split() {
    local line=${COMP_LINE:0:COMP_POINT} word='' quote='' begun='' expands='' k c
    for ((k = 0; ; k++)); do
        ((k != ${#line} - ${#1})) || kept=${#word}
        ((k < ${#line})) || break
        c=${line:k:1}
        case $quote$c in
        [[:space:]])
            [[ -z $begun ]] || words+=("$word")
            word='' begun='' expands=''
            continue
            ;;
        [\<\>]) return 1 ;;
        [\'\"]) quote=$c ;;
        "''" | '""') quote='' ;;
        \\) word+=${line:(++k):1} ;;
        \"\\) if [[ ${line:k+1:1} == [\"\\\$\`] ]]; then word+=${line:(++k):1}; else word+=$c; fi ;;
        [\$\`] | \"[\$\`]) word+=$c expands=yes ;;
        \~)
            [[ -n $begun && $word != *= ]] || expands=yes
            word+=$c
            ;;
        *) word+=$c ;;
        esac
        begun=yes
    done
    words+=("$word")
    [[ -z $expands ]]
}

# Prints the paths that begin with $1, each ended by a null, whatever the user's options for patterns.
_amerta_mpi_paths() (
    unset GLOBIGNORE
    set +f
    shopt -s nullglob
    shopt -u failglob dotglob nocaseglob
    for path in "$1"*; do
        printf '%s\0' "$path"
    done
)

# Adds the paths that complete `typed` from its character $2 on. $1 is "file" or "folder". Files
# without the ending $3 are offered only if no other file or word is.
_amerta_mpi_add_paths() {
    local path reply folders=() usual=() others=()
    while IFS= read -r -d '' path; do
        reply=${typed:0:$2}$path
        reply=${reply:kept}
        if [[ -d $path ]]; then
            # Readline adds the slash itself if it sees the whole path.
            [[ -d $reply ]] || reply+=/
            # A folder called "sweep" must not turn the command into "sweep/".
            [[ " ${COMPREPLY[*]} " == *" $reply "* ]] || folders+=("$reply")
        elif [[ $1 == file && ${path,,} == *"$3" ]]; then
            usual+=("$reply")
        elif [[ $1 == file ]]; then
            others+=("$reply")
        fi
    done < <(_amerta_mpi_paths "${typed:$2}")
    ((${#usual[@]} + ${#COMPREPLY[@]})) || usual=("${others[@]}")
    if ((${#folders[@]} + ${#usual[@]})); then
        compopt -o filenames
        COMPREPLY+=("${folders[@]}" "${usual[@]}")
    fi
}

_amerta_mpi() {
    local words=() kept=0 first=0 kind text ending paths=()
    COMPREPLY=()
    _amerta_mpi_split "$2" || words=()
    # The program may come after a launcher and its options.
    while ((first < ${#words[@]} - 1)) && [[ ${words[first]##*/} != amerta-mpi ]]; do
        first=$((first + 1))
    done
    if ((first >= ${#words[@]} - 1)); then
        compopt -o bashdefault -o default
        return
    fi
    local typed=${words[-1]} program=${words[first]/#\~\//$HOME/}
    [[ -f $program && $program == */* ]] || program=amerta-mpi
    while IFS=' ' read -r kind text ending; do
        if [[ $kind == word ]]; then
            COMPREPLY+=("${text:kept}")
        elif [[ $kind == file || $kind == folder ]]; then
            paths=("$kind" "$text" "$ending")
        fi
    done < <(command "$program" --complete "${words[@]:first+1}" 2>/dev/null)
    ((${#paths[@]} == 0)) || _amerta_mpi_add_paths "${paths[@]}"
    [[ ${COMPREPLY[0]-} != *[=/] ]] || compopt -o nospace
}

complete -F _amerta_mpi amerta-mpi
