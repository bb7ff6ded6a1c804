#!/usr/bin/env bash
# The real-time FT MN run against a node that answers at once. Target: 40 s.
set -euo pipefail

start=$EPOCHREALTIME
build/lccspec run FT MN --dut 'exec:build/lccspec node' 2>/dev/null | tail -n 2
seconds=$(awk "BEGIN { printf \"%.1f\", ${EPOCHREALTIME/,/.} - ${start/,/.} }")
echo "FT MN in real time: $seconds s (target 40 s)"
awk "BEGIN { exit !($seconds <= 40) }"
