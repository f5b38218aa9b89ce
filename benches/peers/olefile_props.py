"""Speed baseline: print every property set of each file named, read by olefile in one process."""

import sys

import olefile


def print_properties(path: str) -> None:
    with olefile.OleFileIO(path) as file:
        for stream in file.listdir():
            if stream[-1].startswith("\x05"):
                print(ascii(file.getproperties(stream, convert_time=True)))


def main() -> None:
    for path in sys.argv[1:]:
        try:
            print_properties(path)
        except Exception as error:  # noqa: BLE001 - one bad file must not end the timing
            print(f"{path}: {error!a}", file=sys.stderr)


if __name__ == "__main__":
    main()
