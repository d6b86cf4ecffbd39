# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and their installation. Sourced by ./dev.

BUILD_PACKAGES=(gcc libc6-dev cmake ninja-build pkg-config libpcap-dev libncurses-dev zlib1g-dev)
PLUGIN_PACKAGES=(libwireshark-dev libwiretap-dev libglib2.0-dev tshark)
CLANG_PACKAGES=(clang libclang-rt-dev llvm g++ libjansson-dev)
TEST_PACKAGES=(libcmocka-dev python3-pytest socat tmux xxd bsdextrautils man-db procps chromium)
LINT_PACKAGES=(clang-format clang-tidy shellcheck black flake8 mypy git libcmocka-dev)
PACKAGING_PACKAGES=(build-essential debhelper git)

say() {
    printf 'dev: %s\n' "$*" >&2
}

is_installed() {
    [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
}

# Installs those of the packages that are missing.
need() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian, so see to it that the likes of these are installed: $*"
        return
    fi
    local missing=() as_root=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo here. As root, run: apt-get install ${missing[*]}"
            exit 2
        fi
        as_root=(sudo)
    fi
    say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get -qq update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}
