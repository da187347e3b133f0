"""Records what the built command and Python package promise. Run once, at a release."""

import json
import pickle
from typing import Any

import promises
import samples

import cornerstat


def write_lines(name: str, record: dict[str, Any]) -> None:
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    (folder / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


command = promises.ROOT / "build/bin/cornerstat"
folder = promises.ROOT / "compat" / cornerstat.__version__
folder.mkdir()  # A release's record is never replaced.

write_lines("commands.json", {c: promises.outputs_of(command, c) for c in samples.COMMANDS})
write_lines("flags.json", {c: promises.flags_of(command, c) for c in samples.COMMAND_NAMES})
write_lines(
    "patterns.json",
    {
        call: promises.printed(command, "simulate", *call.split(), "--seed", "1")
        for call in samples.EXACT_PATTERNS + samples.OTHER_PATTERNS
    },
)
write_lines("python.json", promises.interface_of(cornerstat))
results = {name: make() for name, make in samples.python_results().items()}
(folder / "results.pickle").write_bytes(pickle.dumps(results))
