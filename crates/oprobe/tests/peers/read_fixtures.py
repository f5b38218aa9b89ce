"""Holds that olefile and exiftool read the fixtures with the values that we wrote into them."""

import json
import subprocess
import unittest
from datetime import datetime
from pathlib import Path

import olefile

FIXTURES = Path(__file__).resolve().parents[4] / "fixtures"

# Name, codec, title and author.
BINARY = [
    ("report.doc", "cp1252", "Quarterly report", "Zoë Lindqvist"),
    ("budget-cyrillic.xls", "cp1251", "Бюджет на 2004 год", "Анна Соколова"),
    ("slides-japanese.ppt", "cp932", "新製品のご紹介", "山田 花子"),
]


def exiftool(name):
    command = ["exiftool", "-j", "-n", "-a", FIXTURES / name]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)[0]


def olefile_summary(name):
    with olefile.OleFileIO(str(FIXTURES / name)) as file:
        return file.getproperties("\x05SummaryInformation", convert_time=True, no_conversion=[10])


class FixturesTest(unittest.TestCase):
    def test_olefile_reads_text_in_each_code_page(self):
        for name, codec, title, author in BINARY:
            values = olefile_summary(name)
            self.assertEqual((values[2].decode(codec), values[4].decode(codec)), (title, author))

    def test_olefile_reads_times_and_counts(self):
        values = olefile_summary("report.doc")
        created = datetime.fromisoformat("2024-03-01 09:30")
        self.assertEqual((values[10], values[12], values[14]), (7500, created, 12))

    def test_exiftool_reads_standard_and_custom_properties(self):
        written = {
            "Title": "Quarterly report",
            "Company": "Example Ltd",
            "Client": "Northwind Café",
            "Invoice": 1042,
            "Rate": 12.5,
        }
        for name in ("report.doc", "report.docx"):
            tags = exiftool(name)
            self.assertEqual({tag: tags.get(tag) for tag in written}, written, name)
        self.assertEqual(exiftool("budget-cyrillic.xls")["Title"], "Бюджет на 2004 год")


if __name__ == "__main__":
    unittest.main()
