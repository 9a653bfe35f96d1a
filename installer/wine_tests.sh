#!/usr/bin/env bash
# Runs the tests with a Windows Python under wine. wine_setup.sh names the packages that it needs.
#
#   installer/wine_tests.sh [--scratch FOLDER] [PYTEST_ARGUMENT]...
source "$(dirname "$0")/wine_setup.sh"

folder=
if [ "${1:-}" = --scratch ]; then
    folder=${2:?--scratch needs a folder}
    shift 2
fi
set_up_wine "$folder"

step "Tests"
export PYTHONPYCACHEPREFIX PYTHONUNBUFFERED=1
PYTHONPYCACHEPREFIX=$(windows_path "$scratch/bytecode")
# Or each solver process would compile its libraries afresh.
unset PYTHONDONTWRITEBYTECODE

# On Windows a test that outlasts its time-out (see pyproject.toml) ends its process. A worker is then replaced.
true | (
    # What such a test leaves running would hold the pipe open.
    trap 'wineserver --kill || true' EXIT
    wine "$python" -m pytest --numprocesses=1 --override-ini "cache_dir=$(windows_path "$scratch/pytest")" "$@"
) 2>&1 | cat
