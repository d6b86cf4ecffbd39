# shellcheck shell=bash
# Tries the project on other Debian releases and other processors. Sourced by ./dev.

debian_mirror() {
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# make_system SUITE FOLDER: with this machine's mirror, proxy and rules for dates.
make_system() {
    local mirror options
    mirror=$(debian_mirror)
    mapfile -t options < <(apt-config dump | grep -iE '^Acquire::(Check-|https?::Proxy)')
    unshare --mount mmdebstrap --quiet --mode=root --variant=apt --include=git,ca-certificates \
        --dpkgopt=force-unsafe-io "${options[@]/#/--aptopt=}" "$1" "$2" ${mirror:+"deb $mirror $1 main"}
    cp /etc/hosts /etc/resolv.conf "$2/etc"
}

# in_system FOLDER COMMANDS: its mounts and processes end with it.
in_system() {
    # shellcheck disable=SC2016 # the inner shell expands them
    unshare --mount --pid --fork --kill-child --mount-proc="$1/proc" sh -ec '
        mount --rbind /dev "$1/dev"
        mount --rbind /sys "$1/sys"
        exec chroot "$1" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin bash -ec "$2"' sh "$@"
}

test_system() {
    local suite=${1:-} steps='./dev demo; ./dev test; ./dev test-package' folder failed=0
    case $#:${2:-} in
    1:) ;;
    2:--wireshark) steps='./dev test-wireshark; ./dev demo' ;;
    *)
        say "usage: ./dev test-system SUITE [--wireshark]; a suite is bookworm, trixie or forky"
        exit 2
        ;;
    esac
    if ! have apt-get || ! unshare --mount --pid --fork --mount-proc chroot / true 2>/dev/null; then
        skip "Debian $suite: making a system needs apt, root and the right to mount"
        return
    fi
    need mmdebstrap debian-archive-keyring git
    folder=$(mktemp -d -p /var/tmp "otscope-$suite.XXXXXX")
    chmod 755 "$folder"
    say "making Debian $suite in $folder, and running there on a clone of HEAD: $steps"
    make_system "$suite" "$folder" && git clone --quiet "file://$PWD" "$folder/otscope" &&
        in_system "$folder" "cd /otscope; $steps" || failed=1
    rm -rf --one-file-system "$folder"
    ((failed == 1)) || say "Debian $suite passes"
    return "$failed"
}

test_cross() {
    if [[ $* != armhf && $* != arm64 ]]; then
        say "usage: ./dev test-cross armhf|arm64"
        exit 2
    fi
    local libraries=(libc6-dev libpcap-dev libncurses-dev zlib1g-dev libcmocka-dev libjansson-dev)
    if have apt-get && ! dpkg --print-foreign-architectures | grep -qx "$1"; then
        as_root dpkg --add-architecture "$1"
    fi
    need "${BUILD_PACKAGES[@]}" python3 qemu-user "gcc-${TRIPLETS[$1]}" "${libraries[@]/%/:$1}"
    PKG_CONFIG_LIBDIR=/usr/lib/${TRIPLETS[$1]}/pkgconfig:/usr/share/pkgconfig build_and_test "$1" -L unit
    say "the programs for $1 are in build/$1/bin"
}
