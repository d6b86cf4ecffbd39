# shellcheck shell=bash
# Runs the libFuzzer harnesses, and keeps and measures their corpora. Sourced by ./dev.

# Sets `targets` to the one named, or to all. NAME-msan is that harness under MemorySanitizer, which
# only those of the core can have: it needs every library built for it.
choose_targets() {
    local source
    targets=()
    for source in fuzz/harness/fuzz_*.c; do
        source=${source#*/fuzz_}
        targets+=("${source%.c}")
    done
    targets+=("${@:2}")
    if [[ $1 != all ]]; then
        if [[ " ${targets[*]} " != *" $1 "* ]]; then
            say "there is no fuzz target '$1'; there are: ${targets[*]}"
            exit 2
        fi
        targets=("$1")
    fi
}

# build_harnesses KIND
build_harnesses() {
    need "${BUILD_PACKAGES[@]}" "${PLUGIN_PACKAGES[@]}" "${CLANG_PACKAGES[@]}" libcmocka-dev
    build "$1" harnesses
}

# run_fuzzer TARGET [OPTION...]: new inputs and failures stay under build/fuzz/work.
run_fuzzer() {
    local name=${1%-msan} kind=fuzz tables=build/fuzz/from-tables
    [[ $1 == "$name" ]] || kind=msan
    mkdir -p "build/fuzz/work/$name/corpus" "$tables/$name"
    # shellcheck disable=SC2046 # the file holds words
    "build/$kind/bin/fuzz_$name" $(grep -v '^#' fuzz/options) -seed="${FUZZ_SEED:-0}" "${@:2}" \
        -dict="$tables/frames.dict" -artifact_prefix="build/fuzz/work/$name/" \
        "build/fuzz/work/$name/corpus" "corpus/fuzz/$name" "$tables/$name" >"build/fuzz/work/$1.log" 2>&1
}

# Sets `replayed` and `mutated` from the target's log.
count_inputs() {
    replayed=$(awk '$2 == "INITED" { print substr($1, 2) }' "build/fuzz/work/$1.log")
    mutated=$(($(awk '$1 == "Done" { print $2 }' "build/fuzz/work/$1.log") - replayed))
}

# fuzz_one TARGET SECONDS: if the time has gone on replaying, it goes on until it has mutated too.
fuzz_one() {
    local least=200 replayed mutated name=${1%-msan}
    if run_fuzzer "$1" -max_total_time="$2" && count_inputs "$1" &&
        { ((mutated >= least)) || run_fuzzer "$1" -runs=$((replayed + mutated + least)); }; then
        count_inputs "$1"
        say "$1: $replayed inputs replayed, $mutated mutated"
    else
        grep -v '^#[0-9]' "build/fuzz/work/$1.log" | tail -n 60 >&2
        say "$1 FAILED. Once it is fixed, keep the input from build/fuzz/work/$name in" \
            "corpus/regressions/$name."
        return 1
    fi
}

fuzz() {
    local seconds=${2:-60} target running=0 failed=0
    if [[ ${1:-} =~ ^[0-9]+$ ]]; then
        seconds=$1
        set -- all
    fi
    choose_targets "${1:-all}" analyzer-msan
    build_harnesses fuzz
    if [[ ${targets[-1]} == *-msan ]]; then
        build msan "fuzz_${targets[-1]%-msan}"
    fi
    for target in "${targets[@]}"; do
        if ((running == $(nproc))); then
            wait -n || failed=1
        else
            running=$((running + 1))
        fi
        fuzz_one "$target" "$seconds" &
    done
    for ((; running > 0; running--)); do
        wait -n || failed=1
    done
    return "$failed"
}

# Keeps the fewest inputs that reach every edge. Counting hits as well would keep thousands.
minimise() {
    local target work
    choose_targets "${1:-all}"
    build_harnesses fuzz
    for target in "${targets[@]}"; do
        work=build/fuzz/work/$target
        rm -rf "$work/merged"
        mkdir -p "$work/merged" "$work/corpus"
        "build/fuzz/bin/fuzz_$target" -set_cover_merge=1 -use_counters=0 \
            "$work/merged" "corpus/fuzz/$target" "$work/corpus" >"$work/log" 2>&1
        rm -r "corpus/fuzz/$target"
        mv "$work/merged" "corpus/fuzz/$target"
        say "$target: $(find "corpus/fuzz/$target" -type f | wc -l) inputs"
    done
}

coverage() {
    local target profiles=build/coverage/profiles objects=()
    choose_targets all
    build_harnesses coverage
    need python3
    rm -rf "$profiles"
    for target in "${targets[@]}"; do
        LLVM_PROFILE_FILE=$profiles/$target.profraw "build/coverage/bin/fuzz_$target" \
            "corpus/fuzz/$target" "corpus/regressions/$target" 2>/dev/null
        objects+=(-object "build/coverage/bin/fuzz_$target")
    done
    objects=("${objects[@]:1}" -instr-profile "$profiles/all.profdata")
    llvm-profdata merge -o "$profiles/all.profdata" "$profiles"/*.profraw
    llvm-cov show "${objects[@]}" -format=html -show-branches=count -output-dir=build/coverage/html
    say "line by line: build/coverage/html/index.html"
    llvm-cov export "${objects[@]}" -summary-only | python3 fuzz/coverage.py
}
