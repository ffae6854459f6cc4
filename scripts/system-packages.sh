#!/bin/sh
# Install the system packages that are missing, and say so first.
#   cddlib  a C compiler and the headers of cddlib and GMP: pycddlib has no wheel for Linux or macOS
#   peers   cddexec_gmp and lrs, with which the tests exchange files
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

run() {
    echo "Installing what is missing: $*" >&2
    if [ "$(id -u)" -eq 0 ] || [ "$1" = brew ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
    run apt-get update -qq
    run env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --reinstall "$@"
}

has_cddlib() {
    prefix=$(if has brew; then brew --prefix; else echo /usr; fi)
    printf '#include <gmp.h>\n#include <cddlib/setoper.h>\n' |
        cc -E -I"$prefix/include" - >/dev/null 2>&1
}

case "${1:-}" in
cddlib)
    if has_cddlib; then
        exit 0
    elif has apt-get; then
        apt_install gcc libc6-dev libcdd-dev libgmp-dev python3-dev python3-venv
    elif has dnf; then
        run dnf install -y gcc cddlib-devel gmp-devel python3-devel
    elif has brew; then
        run brew install cddlib gmp
    else
        echo "Install cddlib's and GMP's headers, or do without them: pip install ." >&2
        exit 1
    fi
    ;;
peers)
    if has cddexec_gmp && has lrs; then
        exit 0
    elif has apt-get; then
        apt_install libcdd-tools lrslib
    else
        echo "cddexec_gmp or lrs is missing: the tests that run them will be skipped." >&2
    fi
    ;;
*)
    echo "usage: $0 cddlib|peers" >&2
    exit 2
    ;;
esac
