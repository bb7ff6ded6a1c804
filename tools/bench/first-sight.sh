#!/usr/bin/env bash
# The whole suite on each fault and legal habit of conformance/blind. Arguments go to `lccspec run`.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
cd "$root"

need_packages python3
node=build/bench/blind_node
mkdir -p build/bench
cc -O1 -Iadapter/include conformance/blind/*.c adapter/lockstep.c -o "$node"
/usr/bin/python3 -B conformance/blind/witness.py "$node" >build/bench/witnessed.txt
exec /usr/bin/python3 -B conformance/blind/first_sight.py build/lccspec "$node" "$@"
