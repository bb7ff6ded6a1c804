#!/usr/bin/env bash
# ./dev bare: the README's commands on a minimal Debian that has never seen the project.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

usage() {
    cat <<'TEXT'
Usage: ./dev bare [OPTION...] [RELEASE [COMMAND [ARGUMENT...]]]
Copies this checkout into a new, minimal Debian, and runs `./dev run` and `./dev test` there.

  RELEASE          12, 13 or a code name (default: this machine's)
  COMMAND...       run `./dev COMMAND...` there instead, such as `test -R packaging`
  --keep FOLDER    keep the system in FOLDER/CODE_NAME, or go on with the one that is there
  --cache FOLDER   keep downloaded packages in FOLDER, and use those that are there
TEXT
}

refuse() {
    echo "dev: $*" >&2
    exit 2
}

# The archive from which this machine's apt takes Debian's packages.
debian_mirror() {
    # shellcheck disable=SC2016 # The fields are apt's.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' | sed -n 1p
}

# isolated FUNCTION ARGUMENT...: what it mounts is never seen outside, and nothing that it starts
# outlives it. So the system's folder holds only its own files, and is safe to remove.
isolated() {
    unshare --mount --propagation private --pid --kill-child --mount-proc \
        bash -euo pipefail -c "$(declare -f "$1"); \"\$@\"" bare "$@"
}

# bootstrap SYSTEM CODE_NAME MIRROR CACHE
bootstrap() {
    debootstrap --variant=minbase ${4:+"--cache-dir=$4"} "$2" "$1" "$3"
    cp /etc/hosts "$1/etc/hosts"
    # An installed package must start no service.
    printf '#!/bin/sh\nexit 101\n' >"$1/usr/sbin/policy-rc.d"
    chmod +x "$1/usr/sbin/policy-rc.d"
}

# dev_inside SYSTEM CACHE ARGUMENT...
dev_inside() {
    local system=$1 cache=$2
    shift 2
    # Chromium and QEMU need the root of the tree to be a mount.
    mount --bind "$system" "$system"
    mount -t proc proc "$system/proc"
    mount -t sysfs -o ro sysfs "$system/sys"
    mount -t devpts -o newinstance,ptmxmode=0666 devpts "$system/dev/pts"
    mount -t tmpfs tmpfs "$system/dev/shm"
    [[ -z $cache ]] || mount --bind "$cache" "$system/var/cache/apt/archives"
    chroot "$system" env -i -C /lccspec HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin \
        ${CI:+"CI=$CI"} ${http_proxy:+"http_proxy=$http_proxy"} ./dev "$@"
}

# Files are compared by content, so that a kept system builds again exactly what has changed.
copy_checkout() {
    rsync --recursive --links --perms --checksum --delete --exclude=/build/ \
        --exclude=__pycache__/ "$root/" "$system/lccspec/"
}

arguments=("$@") keep='' cache=''
while [[ ${1:-} == -* ]]; do
    case $1 in
    --help | -h) usage && exit ;;
    --keep | --cache) [[ ${2:-} ]] || refuse "$1 needs a folder" ;;&
    --keep) keep=$(realpath -m -- "$2") ;;
    --cache) cache=$(realpath -m -- "$2") ;;
    *) refuse "unknown option $1; see ./dev bare --help" ;;
    esac
    shift 2
done
release=${1:-$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)}
shift || true
case $release in
12) release=bookworm ;;
13) release=trixie ;;
esac
[[ $keep/ != "$root"/* || $keep/ == "$root"/build/* ]] ||
    refuse "--keep: $keep would be copied into itself; choose a folder outside the checkout"
((EUID == 0)) || exec sudo --preserve-env=CI,TMPDIR,http_proxy bash "$0" "${arguments[@]}"

need_packages debootstrap debian-archive-keyring rsync
[[ $release =~ ^[a-z]+$ && -f /usr/share/debootstrap/scripts/$release ]] ||
    refuse "debootstrap knows no release '$release'; try 12 or 13"
if [[ -z ${http_proxy:-} ]]; then
    eval "$(apt-config shell http_proxy Acquire::http::Proxy)"
    export http_proxy
fi
[[ -z $cache ]] || mkdir -p "$cache"

# Only a folder that this run made is ever removed.
scratch=$(mkdir -p "${keep:-${TMPDIR:-/var/tmp}}" &&
    mktemp -d -p "${keep:-${TMPDIR:-/var/tmp}}" lccspec-bare.XXXXXX)
trap 'rm -rf --one-file-system -- "$scratch"' EXIT
system=${keep:-$scratch}/$release
mark=.lccspec-bare
if [[ ! -e $system ]]; then
    [[ $(debian_mirror) ]] || quietly apt_get update
    mirror=$(debian_mirror)
    [[ $mirror ]] || refuse "this machine's apt has no Debian archive among its sources"
    echo "dev: installing a minimal Debian $release in $system" >&2
    quietly isolated bootstrap "$scratch/new" "$release" "$mirror" "$cache"
    touch "$scratch/new/$mark"
    mv -T "$scratch/new" "$system"
fi
[[ -f $system/$mark ]] || refuse "$system was not made by ./dev bare"
exec {lock}<"$system/$mark"
flock --nonblock "$lock" || refuse "another ./dev bare is using $system"

copy_checkout
if (($#)); then
    isolated dev_inside "$system" "$cache" "$@"
else
    isolated dev_inside "$system" "$cache" run
    isolated dev_inside "$system" "$cache" test
    echo "dev: ./dev run and ./dev test passed on Debian $release" >&2
fi
