#!/bin/sh
# Usage: run_rust.sh RUSTC SOURCE PROGRAM
# Builds a Rust program against the library that PDSTAR_LIBRARY names, and runs it.
set -eu
folder=$(dirname "$PDSTAR_LIBRARY")
"$1" --edition 2021 --deny warnings "$2" -o "$3" -L "$folder" -l pdstar -C "link-arg=-Wl,-rpath,$folder"
exec "$3"
