# shellcheck shell=bash
# What this process may run on.

# Prints a line for each core in the affinity mask: its hardware threads, separated by commas.
# Cores that share memory come together, however the kernel numbers them.
list_cores() {
    lscpu --parse=NODE,SOCKET,CORE,CPU | sort -t, -k1,1n -k2,2n -k3,3n -k4,4n |
        awk -F, -v mask="$(sed -n 's/^Cpus_allowed_list:\s*//p' /proc/self/status)" '
            BEGIN {
                for (k = split(mask, ranges); k > 0; k--) {
                    last = split(ranges[k], ends, "-")
                    for (cpu = ends[1] + 0; cpu <= ends[last] + 0; cpu++) allowed[cpu]
                }
            }
            !/^#/ && $4 in allowed {
                core = $2 ":" $3
                printf "%s%s", (previous == "" ? "" : core == previous ? "," : "\n"), $4
                previous = core
            }
            END { print "" }'
}

# Prints how many cores can be kept busy: those of the mask, or fewer under the quota of a control
# group (version 2), which is how containers are limited.
count_cores() {
    local cores group quota period
    cores=$(list_cores | wc -l)
    group=$(sed -n 's/^0:://p' /proc/self/cgroup)/
    while [[ $group == */* ]]; do
        group=${group%/*}
        if read -r quota period 2>/dev/null <"/sys/fs/cgroup$group/cpu.max" &&
            [[ $quota != max ]] && ((quota / period < cores)); then
            cores=$((quota < period ? 1 : quota / period))
        fi
    done
    echo "$cores"
}
