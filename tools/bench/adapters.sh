#!/usr/bin/env bash
# Legal and faulty nodes behind each model of an adapter. Arguments go to conformance/tests/adapters.py.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"

need_test_packages
build_program
build_checked
export LCCSPEC_FAST=$root/build/lccspec TEST_NODE=$root/build/check/conformance/tests/test_node
export FLAWED=${TEST_NODE%/*}/flawed
exec /usr/bin/python3 -B "$root/conformance/tests/adapters.py" "$@"
