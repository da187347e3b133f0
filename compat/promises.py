"""What a release promises, in a form that can be recorded from it and checked in later ones."""

import csv
import dataclasses
import inspect
import io
import json
import math
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
RELEASES = sorted(path.parent for path in ROOT.glob("compat/*/commands.json"))

# A long list is recorded by its length and its ends.
_LONGEST_LIST = 12


# Verdicts of 1.1.0 that misled: by a range of scales that was no size, and by a lack of caveats.
CORRECTED_VERDICTS = ("form clusters or leave gaps at", "the samples differ, most clearly")


def printed(command: Path, *words: str) -> str:
    call = [str(command), *words]
    return subprocess.run(call, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def abridged(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: abridged(item) for key, item in value.items()}
    if isinstance(value, list) and len(value) > _LONGEST_LIST:
        return {"length": len(value), "ends": abridged(value[:2] + value[-2:])}
    return [abridged(item) for item in value] if isinstance(value, list) else value


def _cell(text: str) -> Any:
    return json.loads(text) if re.fullmatch(r"-?\d+(\.\d+)?(e[-+]?\d+)?", text) else text


def outputs_of(command: Path, call: str) -> dict[str, Any]:
    header, *rows = csv.reader(io.StringIO(printed(command, *call.split(), "--format", "csv")))
    return {
        "json": abridged(json.loads(printed(command, *call.split(), "--format", "json"))),
        "header": ",".join(header),
        "rows": abridged([dict(zip(header, map(_cell, row), strict=True)) for row in rows]),
    }


def flags_of(command: Path, name: str) -> dict[str, list[str]]:
    """Each spelling of each flag in the man page, with its choices or else its kind of value."""
    section = printed(command, "manual").replace("\\-", "-").split(f".SS {name}")[1]
    entries = re.findall(r"^\.TP\n(.*)$", re.split(r"\n\.S[SH] ", section)[0], re.MULTILINE)
    flags = {}
    for entry in entries:
        words = re.sub(r"\\f[BIRP]|,(?=-)", " ", entry).split()
        names = [word for word in words if word.startswith("-")] or words[:1]
        for spelling in names:
            flags[spelling] = [c for word in words[len(names) :] for c in word.split("|")]
    return flags


def _parameters(function: Any) -> list[str]:
    return [
        f"{p.kind.name} {p.name}" + ("" if p.default is p.empty else f"={p.default!r}")
        for p in inspect.signature(function).parameters.values()
    ]


def interface_of(package: ModuleType) -> dict[str, list[str]]:
    """The parameters of every public function and method. An attribute has none."""
    found = {}
    for name in package.__all__:
        public = getattr(package, name)
        is_warning = isinstance(public, type) and issubclass(public, Warning)
        found[name] = [] if is_warning else _parameters(public)
        if dataclasses.is_dataclass(public):
            found |= {f"{name}.{f.name}": [] for f in dataclasses.fields(public) if f.compare}
        for key, member in inspect.getmembers(public, inspect.isfunction):
            if isinstance(public, type) and (not key.startswith("_") or key == "__getitem__"):
                found[f"{name}.{key}"] = _parameters(member)
    return found


def broken_parameters(released: list[str], current: list[str]) -> list[str]:
    """Those that are gone or have moved, and new ones that a released call would lack."""
    by_position = [p for p in released if p.startswith("POSITIONAL")]
    moved = [p for p, now in zip(by_position, current, strict=False) if p != now]
    needed = [p for p in current if p not in released and "=" not in p and "VAR_" not in p]
    return [p for p in released if p not in current] + moved + needed


def differences(released: Any, current: Any, place: str = "") -> Iterator[str]:
    """Where a recorded value is not kept. Keys may be added, and warnings reworded or added."""
    if place.endswith((".warning", ".warnings")):
        if type(released) is not type(current) or (released and not current):
            yield f"{place}: {released!r} became {current!r}"
    elif place.endswith(".summary") and any(v in str(released) for v in CORRECTED_VERDICTS):
        if not current.startswith(released.split(":")[0].split(",")[0]):
            yield f"{place}: {released!r} became {current!r}"
    elif isinstance(released, dict) and isinstance(current, dict):
        for key, value in released.items():
            if key in current:
                yield from differences(value, current[key], f"{place}.{key}")
            else:
                yield f"{place}.{key} is gone"
    elif isinstance(released, list) and isinstance(current, list) and len(released) == len(current):
        for k, pair in enumerate(zip(released, current, strict=True)):
            yield from differences(*pair, f"{place}[{k}]")
    elif isinstance(released, float) and isinstance(current, float):
        # Instruction sets sum in different orders. One replicate more or less is far beyond this.
        is_close = math.isclose(released, current, rel_tol=1e-9, abs_tol=1e-15)
        if not is_close and not (math.isnan(released) and math.isnan(current)):
            yield f"{place}: {released!r} became {current!r}"
    elif type(released) is not type(current) or released != current:
        yield f"{place}: {released!r} became {current!r}"
