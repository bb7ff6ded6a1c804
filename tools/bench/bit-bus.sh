#!/usr/bin/env bash
# The speed of the bit-level bus, as built for the program.
set -euo pipefail
# shellcheck source=tools/bench/lib/test_program.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib/test_program.sh"

program=$(test_program harness/sim/tests/bench_bit_bus)
"$program"
