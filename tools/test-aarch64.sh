#!/bin/bash
# Optional, on Debian: cross-compiles the program for aarch64, runs cases on it under qemu-user, and
# compares every stored number with the native build's. Arguments are case files; the default is all
# of configs/. AMERTA_BUILD names a finished native build; the default is build-test/.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
native=${AMERTA_BUILD:-$ROOT/build-test}
top=$ROOT/build-aarch64
sysroot=$top/sysroot
libraries=$sysroot/usr/lib/aarch64-linux-gnu

# Debian's arm64 libraries are only unpacked, by an apt with a state of its own.
fetch_libraries() {
    mkdir -p "$top"/apt/{lists,archives}/partial
    touch "$top/apt/status"
    local package apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State=$top/apt" -o "Dir::State::status=$top/apt/status" -o "Dir::Cache=$top/apt")
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends -y libgomp1 libopenmpi3 openmpi-bin \
        '^libpnetcdf0' '^libnetcdf-mpi-[0-9]'
    (cd "$top/apt/archives" && "${apt[@]}" download libopenmpi-dev libpnetcdf-dev libnetcdf-mpi-dev)
    for package in "$top"/apt/archives/*.deb; do
        dpkg-deb --extract "$package" "$sysroot.new"
    done
    mv "$sysroot.new" "$sysroot"
}

cross_compile() {
    build "$top/build" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
        -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DAMERTA_WERROR=ON \
        -DCMAKE_{EXE,SHARED}_LINKER_FLAGS="-Wl,-rpath-link,$libraries:$sysroot/lib/aarch64-linux-gnu" \
        -DMPI_C_LIB_NAMES=mpi -DMPI_mpi_LIBRARY="$libraries/libmpi.so.40" \
        -DMPI_C_HEADER_DIR="$libraries/openmpi/include" \
        -DNETCDF_INCLUDE_DIR="$libraries/netcdf/mpi/include" \
        -DNETCDF_LIBRARY="$libraries/libnetcdf_mpi.so" \
        -DPNETCDF_INCLUDE_DIR="$sysroot/usr/include" -DPNETCDF_LIBRARY="$libraries/libpnetcdf.so"
}

# 17 digits tell any two doubles apart.
numbers_in() {
    ncdump -p 9,17 "$1"/*.nc | sed -n '/^data:/,$p'
}

need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user netcdf-bin
[[ -d $sysroot ]] || fetch_libraries
cross_compile

(($# > 0)) || set -- "$ROOT"/configs/*.cfg
status=0
for case in "$@"; do
    rm -rf "$top"/{native,emulated}
    options=("$case" --set nx=101 --nthreads 1 --quiet --no-plots)
    "$native/bin/amerta-mpi" "${options[@]}" -o "$top/native"
    qemu-aarch64 -L "$sysroot" "$top/build/bin/amerta-mpi" "${options[@]}" -o "$top/emulated"
    numbers_in "$top/native" >"$top/native/numbers"
    if numbers_in "$top/emulated" | cmp -s - "$top/native/numbers"; then
        echo "the same bits: $case"
    else
        echo "DIFFERENT: $case"
        status=1
    fi
done
exit "$status"
