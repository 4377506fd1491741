#!/bin/sh
# Usage: tests/fuzz/run.sh TARGET [SECONDS]
# Fuzzes one target under ASan and UBSan, for ten minutes by default. It needs clang with libFuzzer.
# New inputs and any crash are kept in the build folder; copy one into corpus/TARGET to make it a test.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
if [ $# -lt 1 ] || [ ! -f "$here/fuzz_$1.c" ]; then
    echo "Usage: $0 TARGET [SECONDS], where TARGET is one of: $(cd "$here/corpus" && echo *)" >&2
    exit 2
fi
build=${BUILD_DIR:-$here/../../build-fuzz}

[ -f "$build/build.ninja" ] ||
    CC=clang meson setup "$build" "$here/../.." -Dtests=enabled -Ddefault_library=static -Ddebug=true \
        -Doptimization=1 -Db_sanitize=address,undefined -Db_lundef=false \
        -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
meson compile -C "$build" "fuzz_$1"
mkdir -p "$build/found/$1"
exec "$build/tests/fuzz/fuzz_$1" -max_total_time="${2:-600}" -timeout=10 -max_len=8192 \
    -artifact_prefix="$build/found/" "$build/found/$1" "$here/corpus/$1"
