# shellcheck shell=bash
# What demo.sh, test.sh and lint.sh share: installing what is missing, and building. Source it.

ROOT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
CHECKERS=$ROOT/build-checkers # a Python environment for the tools that come from PyPI

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu, so nothing is installed. Needed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_solver_packages() {
    need_packages gcc libc6-dev make cmake pkg-config openmpi-bin libopenmpi-dev libpnetcdf-dev \
        libhdf5-openmpi-dev libnetcdf-mpi-dev python3-matplotlib python3-netcdf4
}

need_test_packages() {
    need_solver_packages
    need_packages libcmocka-dev python3-pytest python3-xarray python3-venv netcdf-bin cdo tzdata \
        nco slurmctld slurmd slurm-client munge clang libclang-rt-dev libomp-dev git dpkg-dev file \
        man-db time python3-gdal
    if ! cmp -s "$ROOT/tools/checkers.txt" "$CHECKERS/checkers.txt"; then
        echo "Installing the checkers from PyPI into $CHECKERS"
        "$(system_python)" -m venv --clear "$CHECKERS"
        "$CHECKERS/bin/pip" install -q -r "$ROOT/tools/checkers.txt"
        cp "$ROOT/tools/checkers.txt" "$CHECKERS"
    fi
}

# The one that sees the distribution's modules; the first on PATH may not.
system_python() {
    command -pv python3 || command -v python3
}

# configure FOLDER [CMake options]
configure() {
    cmake -S "$ROOT" -B "$1" --log-level=WARNING "${@:2}"
}

# build FOLDER [CMake options]
build() {
    configure "$@" -DCMAKE_RULE_MESSAGES=OFF
    cmake --build "$1" --parallel "$(nproc)"
}
