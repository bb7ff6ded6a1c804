#!/usr/bin/env bash
# The causes that faulty nodes get. Arguments go to conformance/tests/causes.py.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"

need_test_packages
build_program
build_checked
export LCCSPEC_FAST=$root/build/lccspec TEST_NODE=$root/build/check/conformance/tests/test_node
exec /usr/bin/python3 -B "$root/conformance/tests/causes.py" "$@"
