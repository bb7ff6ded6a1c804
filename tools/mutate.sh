#!/usr/bin/env bash
# ./dev mutate [OPTION...]: see docs/evidence.md, and --help.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

need_packages python3 python3-yaml binutils libcunit1-dev
build_program
exec nice /usr/bin/python3 -B "$root/tools/mutation/mutate.py" "$@"
