#!/usr/bin/env bash
# ./dev lint [FILE...]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
cd "$root"

need_lint_packages
[[ -f build/check/compile_commands.json ]] || build_checked
if (($#)); then
    files=("$@")
else
    mapfile -t files < <(find . \( -name .git -o -path './build*' \) -prune -o -type f -printf '%P\n')
fi

# matching PATTERN: the files whose path matches, one a line.
matching() {
    printf '%s\n' "${files[@]}" | { grep -E "$1" || true; }
}

status=0
echo "dev: clang-format, shellcheck, flake8, mypy, clang-tidy" >&2
matching '\.(c|h|cpp)$' | xargs -r clang-format --dry-run --Werror || status=1
matching '\.(sh|bash)$|^dev$|^\.ci/run$' | xargs -r shellcheck --external-sources || status=1
matching '\.py$' | xargs -r /usr/bin/python3 -m flake8 || status=1
matching '\.py$' | { grep -Ev '(^|/)(tests|testing)/' || true; } |
    xargs -r /usr/bin/python3 -m mypy --strict --scripts-are-modules --cache-dir build/mypy ||
    status=1

# tidy OPTION...: clang-tidy on each file that stdin names.
tidy() {
    xargs -r -I FILE_NAME -P "$(nproc)" clang-tidy --quiet FILE_NAME "$@" 2>&1 |
        { grep -Ev '^[0-9]*( warnings? generated.)*$' || true; }
}

matching '\.c$' | { grep -v '^examples/avr-node/' || true; } | tidy -p build/check || status=1
# The AVR example has a Makefile of its own, so CMake knows none of its flags.
if [[ -f /usr/lib/avr/include/avr/io.h && -f /usr/include/simavr/sim_avr.h ]]; then
    matching '^examples/avr-node/[^/]*\.c$' | tidy -- || status=1
    matching '^examples/avr-node/firmware/.*\.c$' |
        tidy -- --target=avr -mmcu=atmega328p -nostdlib -isystem /usr/lib/avr/include \
            -Ireference/olcb/include -DF_CPU=16000000UL -DNODE_ID=1 || status=1
else
    echo "dev: clang-tidy skips examples/avr-node, for want of tools/packages/avr.txt" >&2
fi
exit $status
