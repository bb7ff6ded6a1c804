#!/usr/bin/env bash
# ./dev coverage [CTEST_ARGUMENT...]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
cd "$root"
out=$root/build/coverage
objects=$out/objects

# measure NAME GCOVR_OPTION...: turns the counts so far into the reports in $out/NAME.
measure() {
    local name=$1
    shift
    rm -rf "${out:?}/$name"
    mkdir "$out/$name"
    gcovr --config reports/gcovr.cfg --root "$root" -j "$(nproc)" "$objects" "$@" \
        --html-details "$out/$name/index.html" --xml "$out/$name/cobertura.xml" \
        --txt "$out/$name/lines.txt" --json-summary "$out/$name/summary.json"
}

need_test_packages
# The test node starts thousands of times, and would write its own counts at each exit.
flags="--coverage -O0 -fprofile-exclude-files=/conformance/tests/"
build_in "$objects" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS="$flags" -DLCCSPEC_TESTS=ON \
    -DPython3_EXECUTABLE=/usr/bin/python3 -DLCCSPEC_CAPTURES="${LCCSPEC_CAPTURES:-}"

# Forget the counts so far, and the notes on sources that are gone.
find "$objects" -name '*.gcda' -delete
ninja -C "$objects" -t cleandead >/dev/null
find "$objects" -name '*.gcno' | while read -r notes; do
    [[ -f ${notes%.gcno}.o ]] || rm "$notes"
done

"$objects/lccspec" list --coverage >"$out/requirements.txt"
cat "$out/requirements.txt"

failed=()
echo "dev: the suite on the reference node" >&2
passed=true
{
    for dut in reference reference:{simple,minimal,spares,nodes=3,saved} reference-gateway; do
        "$objects/lccspec" run --dut "$dut" || passed=false
    done
    "$objects/lccspec" run --dut reference-gateway:filter-events,filter-simple,proxies=2 gw ||
        passed=false
} >"$out/suite.log" 2>&1
$passed || failed+=("$out/suite.log")
measure suite --filter reference/olcb/

echo "dev: all tests" >&2
ctest --test-dir "$objects" --output-on-failure --no-tests=error --parallel "$(nproc)" "$@" \
    >"$out/tests.log" || failed+=("$out/tests.log")
measure all

status=0
/usr/bin/python3 reports/coverage_targets.py "$out"/{suite,all}/summary.json || status=1
echo "Reports: build/coverage/suite/index.html, build/coverage/all/index.html"
for log in "${failed[@]}"; do
    echo "dev: something failed, see ${log#"$root"/}" >&2
    status=1
done
exit $status
