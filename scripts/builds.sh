# shellcheck shell=bash
# The kinds of build, each in its own folder under build/. Sourced by ./dev.

# configure KIND: with WITH_TESTS=ON, the tests are built too and warnings are errors.
configure() {
    local checked=(-DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug) options
    case $1 in
    release) options=(-DCMAKE_BUILD_TYPE=Release) ;;
    sanitized) options=("${checked[@]}" -DCMAKE_C_FLAGS=-O1 "-DOTSCOPE_SANITIZE=address,undefined") ;;
    fuzz)
        options=("${checked[@]}" -DCMAKE_C_FLAGS=-O1 "-DOTSCOPE_SANITIZE=address,undefined"
            -DOTSCOPE_LIBFUZZER=ON)
        ;;
    coverage)
        options=("${checked[@]}" "-DCMAKE_C_FLAGS=-fprofile-instr-generate -fcoverage-mapping"
            -DOTSCOPE_LIBFUZZER=ON)
        ;;
    esac
    if [[ ${WITH_TESTS:-} == ON ]]; then
        options+=(-DOTSCOPE_TESTS=ON -DOTSCOPE_WERROR=ON)
    fi
    cmake -G Ninja -S . -B "build/$1" --log-level=NOTICE "${options[@]}" >/dev/null
}

# build KIND [TARGET...]
build() {
    local kind=$1 log
    shift
    say "building in build/$kind"
    configure "$kind"
    if [[ -t 1 ]]; then
        ninja -C "build/$kind" "$@"
    elif ! log=$(ninja -C "build/$kind" "$@"); then
        grep -v '^\[' <<<"$log" >&2
        return 1
    fi
}
