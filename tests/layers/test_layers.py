"""The walls between the folders of lib. lib/meson.build lists the folders, lowest first."""

import re
import unittest
from pathlib import Path

LIB = Path(__file__).resolve().parents[2] / "lib"
FOLDERS = re.findall(r"^  '([a-z/]+)',$", (LIB / "meson.build").read_text(), re.M)
SOURCES = sorted(LIB.rglob("*.[ch]"))

# Each is for the files of its own folder.
INNER_HEADERS = {
    "execution/steps.h",
    "resolve/crowd/legs.h",
    "resolve/crowd/state.h",
    "resolve/jams/jam.h",
    "resolve/queues/lines.h",
    "resolve/timetable/booking.h",
    "resolve/timetable/marks.h",
    "resolve/timetable/sheets.h",
    "resolve/timetable/sipp.h",
    "resolve/timetable/state.h",
}


def folder_of(path: Path) -> str:
    return path.parent.relative_to(LIB).as_posix()


def includes_of(path: Path) -> list[str]:
    return re.findall(r'^\s*#\s*include\s+"([^"]+)"', path.read_text(), re.M)


class Layers(unittest.TestCase):
    def test_every_folder_is_listed_once(self) -> None:
        self.assertEqual(sorted(FOLDERS), sorted({folder_of(path) for path in SOURCES}))

    def test_a_folder_includes_only_those_before_it(self) -> None:
        for path in SOURCES:
            below = FOLDERS[:FOLDERS.index(folder_of(path)) + 1]
            for name in includes_of(path):
                self.assertIn(name.rpartition("/")[0], below, f"{path.relative_to(LIB)} includes {name}")

    def test_formats_know_only_the_floor(self) -> None:
        parsers = [path for path in SOURCES if folder_of(path) == "formats"]
        used = {name.split("/")[0] for path in parsers for name in includes_of(path)}
        self.assertLessEqual(used, {"base", "world", "formats"})

    def test_inner_headers_stay_in_their_folders(self) -> None:
        for name in INNER_HEADERS:
            users = {folder_of(path) for path in SOURCES if name in includes_of(path)}
            self.assertEqual(users, {name.rpartition("/")[0]})

    def test_one_folder_names_the_planner(self) -> None:
        naming = {folder_of(path) for path in SOURCES if "pdstar_planner" in path.read_text()}
        self.assertEqual(naming, {"planner"})


if __name__ == "__main__":
    unittest.main()
