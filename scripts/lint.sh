# shellcheck shell=bash
# Format and static checks of every C, TypeScript, shell and Python file. Sourced by ./dev.

# Sorts the files, or else all of the project's, into the arrays below.
sort_files() {
    local files=("$@") file
    ((${#files[@]} > 0)) || mapfile -t files < <(git ls-files --cached --others --exclude-standard)
    c_files=() ts_files=() shell_files=() python_files=() typed_files=()
    for file in "${files[@]}"; do
        case $file in
        *.[ch]) c_files+=("$file") ;;
        *.ts) ts_files+=("$file") ;;
        *.sh) shell_files+=("$file") ;;
        tests/bench/*.py) python_files+=("$file") typed_files+=("$file") ;;
        tests/*.py) python_files+=("$file") ;;
        *.py) python_files+=("$file") typed_files+=("$file") ;;
        corpus/*) ;;
        *) if [[ -x $file ]] && head -n 1 "$file" | grep -q '^#!.*sh$'; then shell_files+=("$file"); fi ;;
        esac
    done
}

# on_any ARRAY COMMAND...: runs the command on the array's files, if there are any.
on_any() {
    local -n chosen=$1
    shift
    ((${#chosen[@]} == 0)) || "$@" "${chosen[@]}"
}

# Headers are checked through the files that include them, and Windows' files by ./dev test-windows.
tidy() {
    WITH_TESTS=ON configure lint
    printf '%s\n' "$@" | { grep '\.c$' | grep -vE '/windows/|/without_terminal' || true; } |
        xargs -r -P "$(nproc)" -n 4 clang-tidy -p build/lint --quiet 2>&1 |
        { grep -v ' generated\.$' || true; }
}

# Debian's ESLint reads no TypeScript, so it gets what tsc makes of it.
lint_scripts() {
    rm -rf build/scripts
    tsc --project tap/web/page --outDir build/scripts/page &&
        tsc --project tap/web/worker --outDir build/scripts/worker &&
        NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc \
            --config tap/web/eslintrc.json build/scripts
}

lint() {
    need "${BUILD_PACKAGES[@]}" "${PLUGIN_PACKAGES[@]}" "${CLANG_PACKAGES[@]}" "${LINT_PACKAGES[@]}"
    local failed=0
    sort_files "$@"
    on_any c_files clang-format --dry-run --Werror || failed=1
    on_any ts_files clang-format --dry-run --Werror || failed=1
    ((${#ts_files[@]} == 0)) || lint_scripts || failed=1
    on_any shell_files shellcheck --external-sources || failed=1
    on_any python_files /usr/bin/python3 -m black --check --quiet --diff || failed=1
    on_any python_files /usr/bin/python3 -m flake8 || failed=1
    on_any typed_files /usr/bin/python3 -m mypy --no-error-summary --cache-dir build/mypy || failed=1
    on_any c_files tidy || failed=1
    ((failed == 1)) || say "lint is clean"
    return "$failed"
}

format() {
    need clang-format black git
    sort_files
    on_any c_files clang-format -i
    on_any ts_files clang-format -i
    on_any python_files /usr/bin/python3 -m black --quiet
}
