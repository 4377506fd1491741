#!/bin/sh
# Records a change that is meant. doc/api.md says which changes are allowed.
#   update.sh abi    rewrites layout.c and baseline.abi
#   update.sh plan   rewrites plan.hash
set -eu
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case ${1:-} in
abi)
    python3 print_layout.py >"$scratch/layout.c"
    ./describe.sh "$scratch/build" >"$scratch/baseline.abi"
    cp "$scratch/layout.c" "$scratch/baseline.abi" .
    ;;
plan)
    meson setup "$scratch/build" ../.. --buildtype=debug -Dtests=enabled
    meson compile -C "$scratch/build" test_pinned_plan
    "$scratch/build/tests/abi/test_pinned_plan" >"$scratch/plan.hash"
    cp "$scratch/plan.hash" .
    ;;
*)
    echo "usage: $0 abi|plan" >&2
    exit 2
    ;;
esac
