"""Reads the public headers: their functions, constants and struct layouts."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FILES = sorted(ROOT.glob("include/pdstar/*.h"))
TEXT = re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in FILES), flags=re.S)
STRUCTS: dict[str, str] = dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", TEXT, re.S))
ALIASES = {alias: kind for kind, alias in re.findall(r"typedef (u?int\d+_t) (\w+);", TEXT)}
CALLBACKS = set(re.findall(r"typedef [^;{]*\(\*(\w+)\)", TEXT))


class Field(NamedTuple):
    offset: int
    size: int


def functions() -> set[str]:
    """Every function that is declared, whether or not it is marked for export."""
    return set(re.findall(r"\b(pdstar_\w+)\(", TEXT))


def constants() -> dict[str, int]:
    values = re.findall(r"#define (PDSTAR_\w+) UINT\d+_C\((\w+)\)()", TEXT)
    for body in re.findall(r"enum \{(.*?)\}", TEXT, re.S):
        for entry in body.split(","):
            match = re.fullmatch(r"\s*(\w+)\s*=\s*(\d+)(?: << (\d+))?\s*", entry)
            if not match:
                raise ValueError(f"a constant must state its number: {entry.strip()}")
            values.append(match.groups())
    return {name: int(number, 0) << int(shift or 0) for name, number, shift in values}


def size_of(kind: str, pointer_size: int) -> int:
    kind = ALIASES.get(kind, kind)
    if kind in STRUCTS:
        return sum(field.size for field in layout(kind, pointer_size).values())
    if kind in CALLBACKS:
        return pointer_size
    match = re.fullmatch(r"char|u?int(\d+)_t", kind)
    if not match:
        raise ValueError(f"{kind} has no fixed width")
    return int(match[1] or 8) // 8


def layout(struct: str, pointer_size: int) -> dict[str, Field]:
    """The fields end to end. Public structs have no padding, which layout.c has the compiler confirm."""
    sizes: dict[str, int] = {}
    for declaration in STRUCTS[struct].split(";")[:-1]:
        callback = re.search(r"\(\*(\w+)\)", declaration)
        if callback:
            sizes[callback[1]] = pointer_size
            continue
        kind, declarators = re.sub(r"\bconst\b", "", declaration).split(None, 1)
        for stars, name, length in re.findall(r"(\**)\s*(\w+)(?:\[(\w+)\])?", declarators):
            count = constants().get(length) or int(length or 1)
            sizes[name] = count * (pointer_size if stars else size_of(kind, pointer_size))
    fields = {}
    offset = 0
    for name, size in sizes.items():
        fields[name] = Field(offset, size)
        offset += size
    return fields
