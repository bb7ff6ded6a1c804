# shellcheck shell=bash
# Functions that ./dev and the scripts in tools/ share.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

apt_get() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "$@"
}

# missing_packages PACKAGE...: prints those that are not installed, one a line.
missing_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "dev: not a Debian system; assuming that the likes of these are installed: $*" >&2
        return
    fi
    local installed package
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
    done
}

# One source that cannot be reached fails the update, so only the installation decides.
install_packages() {
    echo "dev: installing $*" >&2
    quietly apt_get update || true
    quietly apt_get install "$@"
}

# need_packages PACKAGE...: installs those that are missing.
need_packages() {
    local missing
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# want_packages PACKAGE...: the same, but goes on without those that cannot be installed.
want_packages() {
    need_packages "$@" && return
    local missing package lacking=()
    mapfile -t missing < <(missing_packages "$@")
    for package in "${missing[@]}"; do
        apt_get install "$package" >/dev/null 2>&1 || lacking+=("$package")
    done
    ((${#lacking[@]} == 0)) ||
        echo "dev: going on without ${lacking[*]}; the tests that need them will skip" >&2
}

# packages_in FILE...
packages_in() {
    sed -e 's/[[:space:]]*#.*//' -e '/^$/d' "$@" | sort -u
}

need_build_packages() {
    need_packages gcc libc6-dev cmake ninja-build pkgconf libglib2.0-dev libjansson-dev \
        libyaml-dev libsocketcan-dev libpcap0.8-dev
}

need_lint_packages() {
    need_build_packages
    local packages
    mapfile -t packages < <(packages_in "$root/tools/packages/tests.txt")
    need_packages "${packages[@]}"
}

need_test_packages() {
    need_lint_packages
    local packages
    mapfile -t packages < <(packages_in "$root"/tools/packages/*.txt)
    want_packages "${packages[@]}"
}

# build_in FOLDER [CMAKE_OPTION...]: quiet unless it fails.
build_in() {
    local folder=$1 generator=()
    shift
    [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
    if (($#)) || [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
        echo "dev: building in ${folder#"$root"/}" >&2
        quietly cmake -S "$root" -B "$folder" "${generator[@]}" "$@" || return
    fi
    quietly cmake --build "$folder" --parallel "$(nproc)" 2>&1 | sed '/^\[[0-9/]*\] /d' >&2
}

build_program() {
    need_build_packages
    build_in "$root/build"
}

# The build that the tests and clang-tidy use. Debian's Python is the one that sees its packages.
build_checked() {
    build_in "$root/build/check" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-O1 -DLCCSPEC_TESTS=ON \
        -DLCCSPEC_WERROR=ON -DLCCSPEC_SANITIZE=ON -DPython3_EXECUTABLE=/usr/bin/python3 \
        -DLCCSPEC_FAST_PROGRAM="$root/build/lccspec" -DLCCSPEC_CAPTURES="${LCCSPEC_CAPTURES:-}"
}
