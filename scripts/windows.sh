# shellcheck shell=bash
# The Windows programs: their build, their zip, and their tests under Wine. Sourced by ./dev.

WINDOWS_PROGRAMS=(otscope otscope-fuzz otscope-extcap)

# Notepad shows a .txt file, and older ones need CR LF.
as_text_file() {
    sed 's/$/\r/' "${@:2}" >"$1"
}

zip_for_windows() {
    local folder=build/windows/zip/otscope program
    rm -rf build/windows/zip build/windows/otscope-windows.zip
    mkdir -p "$folder/examples"
    for program in "${WINDOWS_PROGRAMS[@]}"; do
        cp "build/windows/$program.exe" "$folder"
    done
    cp build/web/otscope.html "$folder"
    cp corpus/samples/*.pcap* "$folder/examples"
    as_text_file "$folder/GUIDE.txt" docs/windows.md
    as_text_file "$folder/LICENSE.txt" LICENSE
    # The programs hold parts of these two.
    as_text_file "$folder/THIRD-PARTY.txt" /usr/share/doc/{mingw-w64-common,libz-mingw-w64-dev}/copyright ||
        say "the zip lacks the notices of mingw-w64 and zlib: add them before you pass it on"
    cmake -E chdir build/windows/zip cmake -E tar cf ../otscope-windows.zip --format=zip otscope
    say "the programs are in build/windows, and with their guide in build/windows/otscope-windows.zip"
}

windows() {
    need "${WINDOWS_PACKAGES[@]}"
    build windows
    web
    zip_for_windows
}

# clang has no gnu_printf, and lacks two of gcc's options. Two checks are other names of one that
# stays, and the third has no rules here; all three are slow on windows.h.
tidy_windows() {
    sed -i -E 's/ -(fno-peephole2|mstringop-strategy=libcall)//g' build/windows/compile_commands.json
    git ls-files 'tap/platform/windows/*.c' tap/console/without_terminal.c 'tests/windows/*.c' |
        xargs -P "$(nproc)" -n 4 clang-tidy -p build/windows --quiet --extra-arg=-Uprintf \
            --checks=-cert-dcl37-c,-cert-dcl51-cpp,-readability-identifier-naming 2>&1 |
        { grep -v ' generated\.$' || true; }
}

# test_windows [PYTEST OPTION...]
test_windows() {
    need "${BUILD_PACKAGES[@]}" "${WINDOWS_PACKAGES[@]}" "${WINE_PACKAGES[@]}"
    WITH_TESTS=ON windows
    build release otscope otscope-fuzz
    tidy_windows
    PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 -m pytest -q -rs -p no:cacheprovider tests/windows "$@"
}
