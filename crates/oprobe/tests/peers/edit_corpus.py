#!/usr/bin/env python3
"""Edit copies of real files with `oprobe set` and `unset`, and let other programs judge the result.

    edit_corpus.py OPROBE FOLDER... [--every N] [--office N]

Each file gets a Cyrillic and Japanese title and a custom property of each type. Then:
olefile or zipfile must find every other stream or part unchanged; olefile, exiftool or libgsf must
show the new values and the old; and after `unset` no trace of the new ones may be left.
A refused file must be untouched, and 98% of the unencrypted files must work.
With --office, LibreOffice opens that many edited files and must keep the title.
Needs olefile, exiftool and libgsf. The last line is the score.
"""

import argparse
import codecs
import ctypes
import ctypes.util
import itertools
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import olefile  # type: ignore[import-untyped, unused-ignore]

TITLE = "Отчёт за год 年次報告"
TEXT = "Значение 値 <&>"
# The flag, the name, the value as typed, and the values by which exiftool may show it.
CUSTOM: list[tuple[str, str, str, tuple[object, ...]]] = [
    ("--custom", "ProbeText", TEXT, (TEXT,)),
    ("--custom-int", "ProbeInt", "1234567", (1234567,)),
    ("--custom-number", "ProbeNumber", "12.625", (12.625,)),
    ("--custom-bool", "ProbeBool", "yes", (True, -1, 1)),
    (
        "--custom-date",
        "ProbeDate",
        "2031-02-03 04:05:06",
        ("2031:02:03 04:05:06", "2031:02:03 04:05:06Z"),
    ),
]
LIBGSF_SHOWS = [TEXT, "1234567", "12.625", "TRUE", "2031-02-03T04:05:06"]
SET = ["--prop", f"title={TITLE}", *(word for f, n, v, _ in CUSTOM for word in (f, f"{n}={v}"))]
UNSET = ["--prop", "title", *(word for _, name, _, _ in CUSTOM for word in ("--custom", name))]
SUMMARY = "\x05SummaryInformation"
EDITED = re.compile(
    r"\x05(document)?summaryinformation|docprops/(core|custom)\d*\.xml|.*\.psmdcp"
    r"|_rels/\.rels|\[content_types\]\.xml",
    re.IGNORECASE,
)
OFFICE_FORMATS = ["doc", "xls", "ppt", "docx", "xlsx", "pptx"]
CODECS = {1200: "utf-16-le", 65001: "utf-8", 10000: "mac-roman", 10002: "big5", 10029: "mac-latin2"}

Tags = dict[str, Any]


def run(*command: object) -> "subprocess.CompletedProcess[str]":
    words = [str(word) for word in command]
    return subprocess.run(
        words, capture_output=True, encoding="utf-8", errors="replace", check=False
    )


def members(path: Path) -> dict[str, bytes]:
    """Every stream or part."""
    if not olefile.isOleFile(str(path)):
        with zipfile.ZipFile(path) as package:
            return {name: package.read(name) for name in package.namelist()}
    with olefile.OleFileIO(str(path)) as file:
        return {"/".join(name): file.openstream(name).read() for name in file.listdir()}


def olefile_summary(path: Path) -> Tags:
    """The summary set as olefile reads it, with 8-bit text decoded by Python."""
    if not olefile.isOleFile(str(path)):
        return {}
    with olefile.OleFileIO(str(path)) as file:
        values = file.getproperties(SUMMARY) if file.exists(SUMMARY) else {}
    page = (values.pop(1, None) or 1252) & 0xFFFF
    codec = codecs.lookup(CODECS.get(page, f"cp{page}")).name
    texts = {
        key for key, value in values.items() if isinstance(value, bytes) and key not in (0, 17)
    }
    decoded = {
        key: value.decode(codec, "replace") if key in texts else value
        for key, value in values.items()
    }
    return {
        str(key): value.split("\0")[0] if isinstance(value, str) else value
        for key, value in decoded.items()
    }


def exiftool(paths: list[Path]) -> dict[Path, Tags]:
    """The property tags of each file. One process reads all, since starting it is the cost."""
    groups = ["-FlashPix:all", "-XML:all", "-XMP:all"]
    output = run("exiftool", "-json", "-n", "-duplicates", "-G4", *groups, *paths).stdout
    return {Path(tags.pop("SourceFile")): tags for tags in json.loads(output or "[]")}


def values_of(tags: Tags, name: str) -> list[Any]:
    """exiftool numbers the repeats of a tag, such as those of embedded objects."""
    return [value for key, value in tags.items() if key.rpartition(":")[2] == name]


def exiftool_misses(tags: Tags) -> bool:
    return not all(
        any(value in shown for value in values_of(tags, name)) for _, name, _, shown in CUSTOM
    )


def exiftool_faults(before: Tags, after: Tags, is_package: bool) -> list[str]:
    has_title = any(key.endswith("Title") and value == TITLE for key, value in after.items())
    faults = ["exiftool misses the title"] * (is_package and not has_title)
    for key, old in before.items():
        name = key.rpartition(":")[2]
        # In some code pages exiftool garbles text that it reads correctly once it is UTF-8.
        is_comparable = is_package or (str(old).isascii() and "?" not in str(old))
        if (
            not name.endswith(("Title", "CodePage"))
            and is_comparable
            and old not in values_of(after, name)
        ):
            faults.append(f"exiftool lost {name}")
    return faults


def libgsf_custom(path: Path) -> dict[str, str]:
    """The values that libgsf finds under our custom names. It reads the code pages that exiftool cannot."""
    library = ctypes.CDLL(ctypes.util.find_library("gsf-1") or "libgsf-1.so")

    def call(name: str, *arguments: object) -> ctypes.c_void_p:
        function = getattr(library, name)
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    call("gsf_init")
    source = call("gsf_input_stdio_new", bytes(path), None)
    root = call("gsf_infile_msole_new", source, None)
    # libgsf needs the name in the file's own letter case.
    spelling = next(
        (name for name in members(path) if name.lower() == "\x05documentsummaryinformation"), ""
    )
    stream = call("gsf_infile_child_by_name", root, spelling.encode()) if root else None
    properties, found = call("gsf_doc_meta_data_new"), {}
    if stream:
        call("gsf_doc_meta_data_read_from_msole", properties, stream)
    for _, name, _, _ in CUSTOM:
        if entry := call("gsf_doc_meta_data_lookup", properties, name.encode()):
            escaped = ctypes.string_at(
                call("g_strdup_value_contents", call("gsf_doc_prop_get_val", entry))
            )
            found[name] = escaped.decode("unicode_escape").encode("latin-1").decode()
    for each in filter(None, (properties, stream, root, source)):
        call("g_object_unref", each)
    return found


def libgsf_misses(path: Path) -> bool:
    found = libgsf_custom(path)
    return not all(
        shown in found.get(name, "")
        for (_, name, _, _), shown in zip(CUSTOM, LIBGSF_SHOWS, strict=True)
    )


def changed_members(original: Path, edited: Path) -> list[str]:
    before, after = members(original), members(edited)
    names = (
        name
        for name in before.keys() | after.keys()
        if not EDITED.fullmatch(name.replace("\\", "/"))
    )
    return [f"{name!r} differs" for name in names if before.get(name) != after.get(name)]


def traces(path: Path) -> list[str]:
    haystacks = [path.read_bytes(), *members(path).values()]
    words = [*TITLE.split(), "Значение", *(name for _, name, _, _ in CUSTOM)]
    needles = [
        (word, word.encode(codec))
        for word in words
        if len(word) > 3
        for codec in ("utf-8", "utf-16-le")
    ]
    return [word for word, needle in needles if any(needle in haystack for haystack in haystacks)]


def own_values(oprobe: Path, paths: Iterable[Path]) -> dict[Path, Tags]:
    lines = run(oprobe, "show", "--json", "--only", "properties", *paths).stdout.split("\n")
    return {Path(report["path"]): report for report in map(json.loads, filter(None, lines))}


def unnamed_properties(report: Tags) -> list[Any]:
    """All that oprobe itself reports, except what the edit names."""
    named = {"title", *(name for _, name, _, _ in CUSTOM)}
    sets = report.get("property_sets", [])
    return [
        (s["storage"], s["kind"], p)
        for s in sets
        for p in s["properties"]
        if p["name"] not in named
    ]


def office_pdfs(paths: list[Path], folder: Path) -> dict[Path, bytes]:
    """The first page of each file that LibreOffice opens, all in one start."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    first_page = 'pdf:writer_pdf_Export:{"PageRange":{"type":"string","value":"1"}}'
    run(
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        first_page,
        "--outdir",
        folder / "pdf",
        *paths,
    )
    pdfs = {path: folder / "pdf" / path.with_suffix(".pdf").name for path in paths}
    return {path: pdf.read_bytes() for path, pdf in pdfs.items() if pdf.exists()}


def office_faults(sample: dict[Path, Path], folder: Path) -> list[str]:
    """A file counts unless LibreOffice opens neither it nor its original."""
    pdfs = office_pdfs(list(sample), folder)
    unopened = [original for copy, original in sample.items() if copy not in pdfs]
    broken = office_pdfs(unopened, folder) if unopened else {}
    title = TITLE.encode("utf-16-be").hex().upper().encode()
    lost = [sample[copy] for copy, pdf in pdfs.items() if title not in pdf]
    print(
        f"LibreOffice kept the title in {len(pdfs) - len(lost)} of {len(pdfs) + len(broken)} files"
    )
    faults = [f"{path.name}: LibreOffice opens it only unedited" for path in broken]
    faults += [f"{path.name}: LibreOffice lost the title" for path in lost]
    return faults if pdfs else ["LibreOffice opened no file"]


def office_sample(edited: list[Path], reports: dict[Path, Tags], count: int) -> list[Path]:
    """Each format in turn, and the smaller files first, which convert quickly."""
    by_size = sorted(edited, key=lambda path: path.stat().st_size)
    columns = [
        [path for path in by_size if reports[path]["format"] == kind] for kind in OFFICE_FORMATS
    ]
    return [path for row in itertools.zip_longest(*columns) for path in row if path][:count]


def edit_all(
    oprobe: Path, originals: list[Path], folder: Path
) -> tuple[dict[Path, Path], int, list[str]]:
    """The edited copies with their originals, the number of encrypted files, and the faults."""
    edited, encrypted, faults = {}, 0, []
    for index, original in enumerate(originals):
        copy = folder / f"{index:03}-{original.name}"
        shutil.copyfile(original, copy)
        result = run(oprobe, "set", copy, *SET, "--in-place")
        if result.returncode == 0:
            edited[copy] = original
        elif result.returncode != 1 or copy.read_bytes() != original.read_bytes():
            faults.append(f"{original.name}: not refused cleanly: {result.stderr}")
        elif "encrypted" in result.stderr.removeprefix(f"oprobe: {copy}"):
            encrypted += 1
        else:
            print(f"refused {original.name}{result.stderr.removeprefix(f'oprobe: {copy}')}", end="")
    return edited, encrypted, faults


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("oprobe", type=Path)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth file only"
    )
    parser.add_argument(
        "--office", type=int, default=0, metavar="N", help="open N files in LibreOffice"
    )
    args = parser.parse_args()
    listed = sorted(path for folder in args.folders for path in folder.iterdir())
    originals = [path for path in listed if path.suffix not in (".json", ".tsv", ".md")][
        :: args.every
    ]

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        edited, encrypted, faults = edit_all(args.oprobe, originals, folder)
        tags = exiftool([*edited, *edited.values()])
        reports = own_values(args.oprobe, [*edited, *edited.values()])
        if args.office:
            sample = office_sample(list(edited), reports, args.office)
            faults += office_faults({copy: edited[copy] for copy in sample}, folder)

        unjudged = 0
        for copy, original in edited.items():
            is_package = not olefile.isOleFile(str(copy))
            found = changed_members(original, copy)
            if unnamed_properties(reports[original]) != unnamed_properties(reports[copy]):
                found.append("a property that was not named has changed")
            if not is_package:
                before, after = olefile_summary(original) | {"2": TITLE}, olefile_summary(copy)
                found += [
                    f"olefile lost property {key}"
                    for key in before
                    if before[key] != after.get(key)
                ]
            if is_package and not tags.get(original):
                unjudged += 1
            else:
                found += exiftool_faults(tags.get(original, {}), tags.get(copy, {}), is_package)
                if exiftool_misses(tags.get(copy, {})) and (is_package or libgsf_misses(copy)):
                    found.append("no reader shows all the custom properties")
            if run(args.oprobe, "unset", copy, *UNSET, "--in-place").returncode != 0:
                found.append("unset failed")
            found += [
                f"{word} is still there" for word in set(traces(copy)) - set(traces(original))
            ]
            faults += [f"{original.name}: {fault}" for fault in found]

    print(*faults, sep="\n", end="\n" * bool(faults))
    unencrypted = len(originals) - encrypted
    print(
        f"edits: {len(edited)} of {unencrypted} unencrypted files worked, {len(faults)} faults, "
        f"{unjudged} packages unreadable to exiftool, {encrypted} encrypted"
    )
    # One refusal would be more than 2% of a small sample.
    return (
        0 if edited and not faults and unencrypted - len(edited) <= max(1, unencrypted // 50) else 1
    )


if __name__ == "__main__":
    sys.exit(main())
