#!/bin/sh
# Builds everything and runs the tests. Arguments go to `meson test`: try --suite fleet.
set -eu
cd "$(dirname "$0")/.."
# shellcheck source=examples/packages.sh
. examples/packages.sh

need_build_tools
need pkg-config command -v pkg-config
need libcmocka-dev pkg-config --exists cmocka
need python3 command -v python3
install_missing

build=${BUILD_DIR:-build}
configure "$build" -Dtests=enabled
meson compile -C "$build"
exec meson test -C "$build" --print-errorlogs "$@"
