#!/bin/sh
# Usage: describe.sh BUILD_FOLDER
# Builds the library with debug information, and prints its ABI without anything of this machine in it.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd -P)
build=$1
[ -f "$build/build.ninja" ] ||
    CC=gcc meson setup "$build" "$root" --buildtype=debug -Dtests=disabled -Dexamples=disabled >&2
meson compile -C "$build" >&2

# Each header as the debug information spells it. --headers-dir goes by file name alone, and would take
# lib/world/world.h for public.
set --
for header in "$root"/include/pdstar/*.h; do
    set -- "$@" --header-file "$(realpath --relative-to="$build" "$header")"
done
cd "$build"
abidw "$@" --drop-private-types --exported-interfaces-only --no-architecture --no-corpus-path \
    --no-comp-dir-path --no-show-locs --no-elf-needed --no-parameter-names --short-locs --type-id-style hash \
    --out-file current.abi lib/libpdstar.so
if ! grep -q "name='pdstar_error' size-in-bits" current.abi; then
    echo 'abidw did not recognise the public headers' >&2
    exit 1
fi
cat current.abi
