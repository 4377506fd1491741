"""Prints layout.c for the headers as they are now."""

import headers

PREAMBLE = """\
/* The frozen constants and struct layouts: it compiles only where they hold. Written by update.sh.
 * Of two numbers, the first is for 32-bit pointers and the second for 64-bit ones. */
#include "layout.h"
"""


def main() -> None:
    print(PREAMBLE)
    for name, value in headers.constants().items():
        print(f"CONSTANT({name}, {value if value < 1 << 31 else hex(value)});")
    for struct in headers.STRUCTS:
        narrow, wide = headers.layout(struct, 4), headers.layout(struct, 8)
        print(f"\nSIZE({struct}, {headers.size_of(struct, 4)}, {headers.size_of(struct, 8)});")
        for name in narrow:
            print(f"OFFSET({struct}, {name}, {narrow[name].offset}, {wide[name].offset});")


if __name__ == "__main__":
    main()
