# shellcheck shell=bash
# The web page: its build, and its tests in Chromium. Sourced by ./dev.

web() {
    need "${WEB_PACKAGES[@]}"
    build web
    say "the page is build/web/otscope.html"
}

# test_web [PYTEST OPTION...]
test_web() {
    need "${BUILD_PACKAGES[@]}" "${WEB_PACKAGES[@]}" chromium python3-pytest tshark
    WITH_TESTS=ON web
    build release otscope
    PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 -m pytest -q -rs -p no:cacheprovider tests/web "$@"
}
