"""Gives the libraries bundled in an unpacked wheel symbols of their own.

auditwheel renames the files but not their symbols. The command loads the system's GDAL, which
brings its own GEOS and Highway, and their calls would bind to the bundled versions instead.

Usage: rename_bundled_symbols.py FOLDER
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

# The standard library's templates stay shared, unless they are instantiated for a bundled type.
# The linker's own symbols and the names of versions are left too.
SHARED = re.compile(r"_Z[A-Z]*(S[tabsiod]|9__gnu_cxx)|_[^Z]|[A-Z]+_[0-9.]+$")
BUNDLED_TYPE = re.compile(r"GEOS|geos|3hwy|3fmt|6ttmath")


def is_elf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def defined_symbols(binary: Path) -> set[str]:
    listing = ["nm", "--dynamic", "--defined-only", "--just-symbols", "--without-symbol-versions"]
    return set(subprocess.check_output([*listing, binary], text=True).split())


def main(folder: Path) -> None:
    binaries = [path for path in folder.rglob("*") if path.is_file() and is_elf(path)]
    libraries = [path for path in binaries if path.parent.suffix == ".libs"]
    defined = set[str]().union(*map(defined_symbols, libraries))
    own = sorted(name for name in defined if BUNDLED_TYPE.search(name) or not SHARED.match(name))
    with tempfile.NamedTemporaryFile("w") as table:
        table.writelines(f"{name} {name}.cornerstat\n" for name in own)
        table.flush()
        for binary in binaries:
            subprocess.run(["patchelf", "--rename-dynamic-symbols", table.name, binary], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
