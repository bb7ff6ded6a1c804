#!/usr/bin/env bash
# ./dev fuzz [SECONDS [NAME...]]: runs each fuzz/fuzz_NAME.c under libFuzzer, ASan and UBSan.
# A line " * Seeds: PATH..." in a target names the folders that it starts from.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
cd "$root"

seconds=${1:-60}
shift || true
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: ./dev fuzz [SECONDS [NAME...]]" >&2
    exit 2
fi
(($#)) || set -- '*'
sources=()
for name in "$@"; do
    mapfile -t found < <(find . -path './build*' -prune -o -path "*/fuzz/fuzz_$name.c" -print | sort)
    if ((!${#found[@]})); then
        echo "dev: there is no fuzz/fuzz_$name.c" >&2
        exit 2
    fi
    sources+=("${found[@]}")
done

need_build_packages
need_packages clang libclang-rt-dev python3
out=build/fuzz
build_in "$root/$out" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DLCCSPEC_SANITIZE=ON \
    -DCMAKE_C_FLAGS='-O1 -fsanitize=fuzzer-no-link'
/usr/bin/python3 -B harness/logs/tests/formats.py "$out/samples"
read -ra system < <(pkg-config --cflags --libs gio-unix-2.0 jansson yaml-0.1 libsocketcan libpcap)
mapfile -t libraries < <(find "$out" -name '*.a')
includes=(-I.)
for folder in reference/*/include; do
    includes+=("-I$folder")
done

status=0
for source in "${sources[@]}"; do
    name=$(basename "$source" .c)
    clang -std=c11 -g -O1 -D_GNU_SOURCE -fsanitize=fuzzer,address,undefined \
        -fno-sanitize-recover=all "${includes[@]}" "$source" -o "$out/$name" \
        -Wl,--start-group "${libraries[@]}" -Wl,--end-group "${system[@]}" -lm
    read -ra seeds <<<"$(sed -n 's|^ \* Seeds: \([^*]*\).*|\1|p' "$source")"
    mkdir -p "$out/corpus/$name"
    if G_SLICE=always-malloc G_DEBUG=fatal-criticals "$out/$name" -max_total_time="$seconds" \
        -timeout=10 -max_len=4096 -len_control=0 -print_final_stats=1 \
        -artifact_prefix="$out/$name-" "$out/corpus/$name" "${seeds[@]}" \
        >"$out/$name.log" 2>&1; then
        runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$out/$name.log")
        echo "$name: $runs executions in $seconds s, nothing found"
    else
        tail -n 60 "$out/$name.log"
        echo "$name: FAILED; see $out/$name.log"
        status=1
    fi
done
exit $status
