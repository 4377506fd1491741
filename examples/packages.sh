# shellcheck shell=sh
# Sourced by demo.sh, tests/run.sh and .ci/run, to install what they need.

missing=

# need PACKAGES PROBE...: notes Debian packages as missing, unless the probe command succeeds.
need() {
    packages=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $packages"
}

has_c_compiler() {
    # shellcheck disable=SC2086 # CC may hold arguments
    echo '#include <stdlib.h>' | ${CC:-cc} -fsyntax-only -x c -
}

need_build_tools() {
    need 'gcc libc6-dev' has_c_compiler
    need meson command -v meson
    need ninja-build command -v ninja
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_missing() {
    [ -n "$missing" ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Install your system's versions of these Debian packages, then try again:$missing" >&2
        exit 1
    fi
    echo "Installing with apt:$missing"
    as_root apt-get update -qq
    # shellcheck disable=SC2086 # one word for each package
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing
    missing=
}

# configure FOLDER OPTION...: sets up a build folder, or applies the options to one that exists.
configure() {
    case $(meson --version) in
    0.*)
        echo "pdstar needs Meson 1.0, and this is $(meson --version). 'pipx install meson' gets a newer one." >&2
        exit 1
        ;;
    esac
    if [ -f "$1/build.ninja" ]; then meson setup --reconfigure "$@"; else meson setup "$@"; fi
}
