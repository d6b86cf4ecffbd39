# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and their installation. Sourced by ./dev.

BUILD_PACKAGES=(gcc libc6-dev cmake ninja-build pkg-config libpcap-dev libncurses-dev zlib1g-dev)
PLUGIN_PACKAGES=(libwireshark-dev libwiretap-dev libglib2.0-dev tshark)
CLANG_PACKAGES=(clang libclang-rt-dev llvm g++ libjansson-dev)
TEST_PACKAGES=(libcmocka-dev python3-pytest socat tmux xxd bsdextrautils man-db procps chromium
    strace xz-utils zstd lz4 bzip2 ser2net)
LINT_PACKAGES=(clang-format clang-tidy shellcheck black flake8 mypy node-typescript eslint
    git libcmocka-dev)
WINDOWS_PACKAGES=(cmake ninja-build pkg-config gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev)
# Without the preloader, Linux now and then puts Wine's heap where Windows' own data must lie.
WINE_PACKAGES=(wine wine64 wine64-preloader python3-pytest tshark clang-tidy git)
# libclang-rt-dev-wasm32 stands for the runtime of whichever version of clang is the system's.
WEB_PACKAGES=(cmake ninja-build pkg-config clang lld llvm wasi-libc libclang-rt-dev-wasm32
    node-typescript python3)
PACKAGING_PACKAGES=(build-essential debhelper git)
PICTURE_PACKAGES=(xterm xvfb xauth imagemagick fonts-dejavu-core) # only for scripts/console-picture

say() {
    printf 'dev: %s\n' "$*" >&2
}

skip() {
    echo "SKIPPED: $*"
}

have() {
    command -v "$1" >/dev/null
}

is_installed() {
    local wanted=${1#*:}
    [[ $1 == *:* ]] || wanted="all|$(dpkg --print-architecture)"
    dpkg-query -W -f='${db:Status-Status} ${Architecture}\n' "$1" 2>/dev/null |
        grep -E "^installed ($wanted)$" >/dev/null
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif have sudo; then
        sudo "$@"
    else
        say "there is no sudo here. As root, run: $*"
        exit 2
    fi
}

# apt_as_root VERB PACKAGE...
apt_as_root() {
    say "running as root: apt-get $*"
    if [[ $1 == install ]]; then
        as_root apt-get -qq update
    fi
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq --no-install-recommends "$@" >/dev/null
}

# Installs those of the packages that are missing.
need() {
    if ! have apt-get; then
        say "there is no apt here, so nothing is installed. In Debian's names, this step uses: $*"
        return
    fi
    local missing=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || apt_as_root install "${missing[@]}"
}
