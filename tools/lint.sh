#!/bin/bash
# Runs the formatters in check mode, the linters and mypy on every file that git tracks.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
cd "$ROOT"

need_test_packages
need_packages clang-format clang-tidy shellcheck
git ls-files -z '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' '*.bash' '*.sbatch' jobs/submit tools/plot/amerta-plot.in .ci/run |
    xargs -0 shellcheck -x
"$CHECKERS/bin/ruff" format --check --no-cache .
"$CHECKERS/bin/ruff" check --no-cache .
"$CHECKERS/bin/mypy" --cache-dir "$CHECKERS/mypy-cache"

CC=clang configure build-lint -DAMERTA_TESTS=ON
# The static analyser takes nearly all of clang-tidy's time, on the few functions whose paths it
# cannot exhaust. It gives up on a function after this many states. AMERTA_ANALYZER_NODES=225000 is
# clang's own limit, and takes two or three times as long.
nodes=${AMERTA_ANALYZER_NODES:-50000}
git ls-files -z '*.c' | xargs -0 -n 4 -P "$(nproc)" clang-tidy -p build-lint --quiet \
    --extra-arg={-Xclang,-analyzer-config,-Xclang,"max-nodes=$nodes"} \
    --extra-arg=-I"$ROOT/include" 2> >(grep -v ' generated\.$' >&2)
echo "The linters found nothing."
