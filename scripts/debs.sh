# shellcheck shell=bash
# Builds the Debian packages, and tries them. Sourced by ./dev.

# It builds from a copy, because dpkg-buildpackage litters the source folder and its parent.
package() {
    local out=build/package profiles=() wanted=("${BUILD_PACKAGES[@]}" "${PACKAGING_PACKAGES[@]}")
    case $* in
    "") wanted+=("${PLUGIN_PACKAGES[@]}" "${WEB_PACKAGES[@]}") ;;
    --no-wireshark) profiles=("--build-profiles=pkg.otscope.nowireshark,pkg.otscope.noweb") ;;
    *)
        say "usage: ./dev package [--no-wireshark]"
        exit 2
        ;;
    esac
    need "${wanted[@]}"
    rm -rf "$out"
    mkdir -p "$out/source"
    tar -c --exclude=./build --exclude-vcs . | tar -x -C "$out/source"
    say "building the packages; the log is $out/log"
    if ! (cd "$out/source" && DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
        dpkg-buildpackage --build=binary --no-sign "${profiles[@]}") >"$out/log" 2>&1; then
        grep -v '^\[' "$out/log" | tail -n 30 >&2
        return 1
    fi
    rm -rf "$out/source"
    say "to install: sudo apt install $(echo "./$out"/*.deb)"
}

test_package() {
    if is_installed otscope || is_installed otscope-wireshark; then
        say "this test installs and removes the otscope packages, and some are installed already"
        exit 2
    fi
    need git python3-pytest man-db binutils bash-completion "${PLUGIN_PACKAGES[@]}"
    local folder failed=0
    folder=$(mktemp -d)
    chmod 755 "$folder" # apt reads the packages as a user of its own
    git clone --quiet "file://$PWD" "$folder/clone"
    "$folder/clone/dev" package
    mv "$folder"/clone/build/package/*.deb "$folder"
    rm -rf "$folder/clone"
    apt_as_root install "$folder"/*.deb
    PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 -m pytest -q -p no:cacheprovider tests/package ||
        failed=1
    apt_as_root purge otscope otscope-wireshark
    rm -r "$folder"
    return "$failed"
}
