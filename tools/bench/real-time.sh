#!/usr/bin/env bash
# FT MN in real time, on a node that answers at once, in 500 ms and in 900 ms. The three runs mostly
# sleep, so they go side by side.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
need_test_packages
build_checked

slow_node='build/check/conformance/tests/test_node --real-time --legal slow'

# measure NAME TARGET_SECONDS EXIT_STATUS COMMAND
measure() {
    local start=$EPOCHREALTIME status=0 seconds
    build/lccspec run FT MN --dut "exec:$4" >/dev/null 2>&1 || status=$?
    seconds=$(awk "BEGIN { printf \"%.1f\", ${EPOCHREALTIME/,/.} - ${start/,/.} }")
    echo "FT MN in real time, $1: $seconds s (target $2 s), exit $status (should be $3)"
    [ "$status" = "$3" ] && awk "BEGIN { exit !($seconds <= $2) }"
}

measure 'a prompt node' 40 0 'build/lccspec node' &
runs=($!)
measure 'replies in 500 ms' 150 0 "$slow_node=500" &
runs+=($!)
measure 'replies in 900 ms' 150 1 "$slow_node=900" &
runs+=($!)

missed=0
for run in "${runs[@]}"; do
    wait "$run" || missed=1
done
exit $missed
