# shellcheck shell=bash
# The kinds of build, each in its own folder under build/. Sourced by ./dev.

declare -A TRIPLETS=([armhf]=arm-linux-gnueabihf [arm64]=aarch64-linux-gnu)

# configure KIND: with WITH_TESTS=ON, the tests are built too and warnings are errors.
configure() {
    local checked=(-DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug
        -DCMAKE_C_FLAGS_DEBUG=-gline-tables-only) options
    case $1 in
    release) options=(-DCMAKE_BUILD_TYPE=Release) ;;
    sanitized | lint) options=("${checked[@]}" -DCMAKE_C_FLAGS=-O1 "-DOTSCOPE_SANITIZE=address,undefined") ;;
    fuzz)
        options=("${checked[@]}" -DCMAKE_C_FLAGS=-O1 "-DOTSCOPE_SANITIZE=address,undefined"
            -DOTSCOPE_LIBFUZZER=ON)
        ;;
    msan) options=("${checked[@]}" -DCMAKE_C_FLAGS=-O1 -DOTSCOPE_SANITIZE=memory -DOTSCOPE_LIBFUZZER=ON) ;;
    coverage)
        options=("${checked[@]}" "-DCMAKE_C_FLAGS=-fprofile-instr-generate -fcoverage-mapping"
            -DOTSCOPE_TESTS=ON)
        ;;
    windows) options=(--toolchain cmake/Windows.cmake --no-warn-unused-cli) ;;
    web) options=(--toolchain cmake/Web.cmake) ;;
    armhf | arm64)
        local processor=${TRIPLETS[$1]%%-*}
        options=(-DCMAKE_SYSTEM_NAME=Linux "-DCMAKE_SYSTEM_PROCESSOR=$processor"
            "-DCMAKE_C_COMPILER=${TRIPLETS[$1]}-gcc" "-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-$processor")
        ;;
    esac
    if have ninja; then
        options+=(-G Ninja)
    fi
    if [[ ${WITH_TESTS:-} == ON && $1 == web ]]; then
        options+=(-DOTSCOPE_WERROR=ON) # its tests need no build
    elif [[ ${WITH_TESTS:-} == ON ]]; then
        options+=(-DOTSCOPE_TESTS=ON -DOTSCOPE_WERROR=ON)
    fi
    cmake -S . -B "build/$1" --log-level=NOTICE --no-warn-unused-cli "${options[@]}" >/dev/null
}

# build KIND [TARGET...]
build() {
    local kind=$1 log
    shift
    say "building in build/$kind"
    configure "$kind"
    set -- cmake --build "build/$kind" --parallel "$(nproc)" --target "${@:-all}"
    if [[ -t 1 ]]; then
        "$@"
    elif ! log=$("$@"); then
        grep -v '^\[' <<<"$log" >&2
        return 1
    fi
}

# build_and_test KIND [CTEST OPTION...]
build_and_test() {
    WITH_TESTS=ON build "$1"
    ctest --test-dir "build/$1" --output-on-failure --no-tests=error -j "$(nproc)" "${@:2}"
    # CTest shows nothing of a test that passes, and a skipped check must not pass for one that ran.
    grep -h '^SKIPPED' "build/$1/Testing/Temporary/LastTest.log" >&2 || true
}
