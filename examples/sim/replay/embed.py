#!/usr/bin/env python3
"""Usage: embed.py OUTPUT.c PAGE PART...

Puts each part where the page says @its-name@, and writes the text before and after @data@ as C strings.
"""

import sys
from pathlib import Path


def c_string(name: str, text: str) -> str:
    """As an array, since C promises only short string literals."""
    lines = (",".join(map(str, line.encode())) + "," for line in text.splitlines(keepends=True))
    return f"const unsigned char {name}[] = {{\n" + "\n".join(lines) + "\n0};\n"


def main() -> None:
    output, page, *parts = map(Path, sys.argv[1:])
    text = page.read_text(encoding="utf-8")
    for part in parts:
        text = text.replace(f"@{part.name}@", part.read_text(encoding="utf-8"))
    before, after = text.split("@data@")
    output.write_text(c_string("page_before_data", before) + c_string("page_after_data", after))


if __name__ == "__main__":
    main()
