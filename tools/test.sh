#!/bin/bash
# Installs what is missing, builds, and runs all tests. Arguments are options for CMake.
# AMERTA_BUILD names the build folder; the default is build-test/.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
folder=${AMERTA_BUILD:-$ROOT/build-test}

need_test_packages
build "$folder" -DAMERTA_TESTS=ON -DAMERTA_TEST_PYTHON="$(system_python)" "$@"
cd "$folder"
PATH=$PATH:$CHECKERS/bin ctest --parallel "$(nproc)" --output-on-failure --no-tests=error
