#!/bin/sh
# Usage: check_headers.sh c|c++ COMPILER...
# Compiles each public header alone in an old and a new dialect. For C it also checks the frozen layouts.
set -eu
here=$(dirname "$0")
language=$1
shift
set -- "$@" -Wall -Wextra -Wpedantic -Wconversion -Wundef -Werror -fsyntax-only -I "$here/../../include"

if [ "$language" = c ]; then
    dialects='c99 c17'
    "$@" -std=c11 "$here/layout.c"
else
    dialects='c++11 c++17'
fi

for header in "$here"/../../include/pdstar/*.h; do
    name=pdstar/$(basename "$header")
    for dialect in $dialects; do
        echo "$name as $dialect"
        # Twice, to try the include guard.
        printf '#include <%s>\n' "$name" "$name" | "$@" -std="$dialect" -x "$language" -
    done
done

# C++ refuses to declare a function again with C linkage if the header gave it another.
if [ "$language" = c++ ]; then
    {
        echo '#include <pdstar/pdstar.h>'
        sed -n 's/^ *\(pdstar_[a-z0-9_]*\);$/extern "C" decltype(\1) \1;/p' "$here/../../lib/pdstar.map"
    } | "$@" -std=c++11 -x c++ -
fi
