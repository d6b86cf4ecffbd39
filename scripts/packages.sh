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

# apt_as_root VERB PACKAGE...: says what it does, and uses sudo when not root.
apt_as_root() {
    local become=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo here. As root, run: apt-get $*"
            exit 2
        fi
        become=(sudo)
    fi
    say "running ${become[*]:+sudo }apt-get $*"
    if [[ $1 == install ]]; then
        "${become[@]}" apt-get -qq update
    fi
    "${become[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq --no-install-recommends "$@" >/dev/null
}

# Installs those of the packages that are missing.
need() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian, so see to it that the likes of these are installed: $*"
        return
    fi
    local missing=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || apt_as_root install "${missing[@]}"
}
