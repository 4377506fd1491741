#!/bin/sh
# Builds pdstar-sim and runs the warehouse in examples/warehouse. Arguments go to pdstar-sim: try --watch.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=examples/packages.sh
. "$root/examples/packages.sh"

need_build_tools
install_missing

build=${BUILD_DIR:-$root/build}
echo "Building in $build" >&2
(cd "$root" && configure "$build" -Dexamples=enabled >/dev/null)
meson compile -C "$build" pdstar-sim >&2
exec "$build/examples/sim/pdstar-sim" "$root/examples/warehouse/warehouse.json" --ticks 1000 "$@"
