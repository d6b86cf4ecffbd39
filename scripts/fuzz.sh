# shellcheck shell=bash
# Runs the libFuzzer harnesses, and keeps and measures their corpora. Sourced by ./dev.

# Sets `targets` to the one named, or to all.
choose_targets() {
    local source
    targets=()
    for source in fuzz/harness/fuzz_*.c; do
        source=${source#*/fuzz_}
        targets+=("${source%.c}")
    done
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
    need "${BUILD_PACKAGES[@]}" "${PLUGIN_PACKAGES[@]}" "${CLANG_PACKAGES[@]}"
    build "$1" harnesses
}

# Sets `kept` to the target's folders in the repository.
find_kept_corpus() {
    kept=("corpus/fuzz/$1")
    if [[ -d corpus/regressions/$1 ]]; then
        kept+=("corpus/regressions/$1")
    fi
}

# fuzz_one TARGET SECONDS: new inputs and failures stay under build/fuzz/work.
fuzz_one() {
    local work=build/fuzz/work/$1 tables=build/fuzz/from-tables seeds=()
    mkdir -p "$work/corpus"
    find_kept_corpus "$1"
    if [[ -d $tables/$1 ]]; then
        seeds=("$tables/$1")
    fi
    if "build/fuzz/bin/fuzz_$1" -max_total_time="$2" -seed="${FUZZ_SEED:-0}" -timeout=20 \
        -max_len=4096 -dict="$tables/frames.dict" -artifact_prefix="$work/" -close_fd_mask=3 \
        "$work/corpus" "${kept[@]}" "${seeds[@]}" >"$work/log" 2>&1; then
        say "$1: $(grep '^Done' "$work/log")"
    else
        tail -n 40 "$work/log" >&2
        say "$1 FAILED. Once it is fixed, keep the input from $work in corpus/regressions/$1."
        return 1
    fi
}

fuzz() {
    local seconds=${2:-60} target running=0 failed=0
    if [[ ${1:-} =~ ^[0-9]+$ ]]; then
        seconds=$1
        set -- all
    fi
    choose_targets "${1:-all}"
    build_harnesses fuzz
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
        "build/fuzz/bin/fuzz_$target" -set_cover_merge=1 -use_counters=0 -close_fd_mask=3 \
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
        find_kept_corpus "$target"
        LLVM_PROFILE_FILE=$profiles/$target.profraw "build/coverage/bin/fuzz_$target" -runs=0 \
            -close_fd_mask=3 "${kept[@]}" 2>/dev/null
        objects+=(-object "build/coverage/bin/fuzz_$target")
    done
    objects=("${objects[@]:1}" -instr-profile "$profiles/all.profdata")
    llvm-profdata merge -o "$profiles/all.profdata" "$profiles"/*.profraw
    llvm-cov show "${objects[@]}" -format=html -show-branches=count -output-dir=build/coverage/html
    say "line by line: build/coverage/html/index.html"
    llvm-cov export "${objects[@]}" -summary-only | python3 fuzz/coverage.py
}
