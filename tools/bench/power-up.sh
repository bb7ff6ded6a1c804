#!/usr/bin/env bash
# Many reference nodes powering up at once on the simulated bus. Times are virtual, so they repeat.
set -euo pipefail
# shellcheck source=tools/bench/lib/test_program.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib/test_program.sh"
program=$(test_program harness/commands/alias/tests/power_up)

status=0
for count in 100 1000 2000; do
    for ids in serial random; do
        "$program" $count $ids || status=1
    done
done
exit $status
