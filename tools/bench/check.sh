#!/usr/bin/env bash
# `lccspec check` on 10 million candump lines from 100 nodes, beside can-utils' log2long.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
need_packages can-utils time
build_program

readonly rounds=3 memory_limit_kb=31250 memory_noise_kb=512
work=$(mktemp -d "$root/build/bench-check.XXXXXX")
trap 'rm -rf "$work"' EXIT
cc -std=c11 -O2 -o "$work/busy_layout" "$root/harness/commands/check/bench/busy_layout.c"
"$work/busy_layout" 10000000 >"$work/long.log"
head -n 1000000 "$work/long.log" >"$work/short.log"

# measure NAME COMMAND...: adds "seconds kilobytes" to the file NAME.
measure() {
    /usr/bin/time --append --output "$work/$1" --format '%e %M' "${@:2}" >/dev/null
}

# median NAME COLUMN
median() {
    cut -d' ' -f"$2" "$work/$1" | sort -n | sed -n "$(((rounds + 1) / 2))p"
}

for ((round = 0; round < rounds; round++)); do
    measure log2long log2long <"$work/long.log"
    measure long "$root/build/lccspec" check "$work/long.log"
    measure short "$root/build/lccspec" check "$work/short.log"
done

echo "Medians of $rounds rounds; the log has $(($(stat -c %s "$work/long.log") / 1000000)) MB."
echo "log2long, 10 million lines:      $(median log2long 1) s"
echo "lccspec check, 10 million lines: $(median long 1) s, $(median long 2) KiB at most"
echo "lccspec check, 1 million lines:  $(median short 1) s, $(median short 2) KiB at most"

status=0
if ! awk "BEGIN { exit !($(median long 1) <= 0.6 * $(median log2long 1)) }"; then
    echo "MISSED: over 0.6 of log2long's time"
    status=1
fi
if (($(median long 2) >= memory_limit_kb || $(median long 2) > $(median short 2) + memory_noise_kb)); then
    echo "MISSED: memory is over 32 MB, or grows with the log"
    status=1
fi
exit $status
