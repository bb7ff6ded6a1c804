#!/usr/bin/env bash
# Host instructions, by callgrind, that a minimal node spends on a frame that is not for it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
need_packages gcc libc6-dev valgrind
stack=$root/reference/olcb
program=$root/build/bench/foreign_frames
repeats=1000
mkdir -p "$(dirname "$program")"
gcc -std=c11 -O2 -I"$stack/include" "$stack"/src/*/*.c "$stack/bench/foreign_frames.c" -o "$program"

# collected FUNCTION COUNT HEADER [BYTE...]: instructions in FUNCTION and all that it calls.
collected() {
    valgrind --quiet --tool=callgrind --toggle-collect="$1" --callgrind-out-file="$program.out" \
        "$program" "${@:2}" && sed -n 's/^totals: //p' "$program.out"
}

echo "gcc $(gcc -dumpfullversion) -O2, $(uname -m)"
echo "receive  next  frame"
login=$(collected olcb_link_next 0 0)
while IFS=: read -r name frame; do
    read -ra words <<<"$frame"
    receive=$(collected olcb_link_receive $repeats "${words[@]}")
    next=$(collected olcb_link_next $repeats "${words[@]}")
    printf '%7d %5d  %s\n' $((receive / repeats)) $(((next - login) / repeats)) "$name"
done <<'FRAMES'
message to another node:19828AAA 0B BB
datagram to another node:1BBBBAAA 20 43 00 00 00 00 FF 40
stream data to another node:1FBBBAAA 01 02 03 04 05 06 07 08
event report:195B4AAA 02 01 0D 00 00 01 00 01
Verify Node ID for another node:19490AAA 05 01 01 01 22 64
Verified Node ID of another node:19170AAA 05 01 01 01 22 64
CID for another alias:17020AAA
AME for another node:10702AAA 05 01 01 01 22 64
AMD of another node:10701AAA 05 01 01 01 22 64
AMR of another node:10703AAA 05 01 01 01 22 64
FRAMES
