"""Records what the built command and Python package promise.

Run it once, at a release. With a word as its argument, and a release's own build, it records
only the samples that were added since, in a folder beside that release's.
"""

import json
import pickle
import sys
from typing import Any

import promises
import samples

import cornerstat


def write_lines(name: str, record: dict[str, Any]) -> None:
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    (folder / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


command = promises.ROOT / "build/bin/cornerstat"
earlier = [own for own in promises.RELEASES if own.name.startswith(cornerstat.__version__)]
known = {call for own in earlier for call in json.loads((own / "commands.json").read_text())}
known |= {name for own in earlier for name in pickle.loads((own / "results.pickle").read_bytes())}
folder = promises.ROOT / "compat" / "-".join([cornerstat.__version__, *sys.argv[1:]])
folder.mkdir()  # A record is never replaced.

calls = [call for call in samples.COMMANDS if call not in known]
write_lines("commands.json", {call: promises.outputs_of(command, call) for call in calls})
results = {name: make() for name, make in samples.python_results().items() if name not in known}
(folder / "results.pickle").write_bytes(pickle.dumps(results))
if not earlier:
    write_lines("flags.json", {c: promises.flags_of(command, c) for c in samples.COMMAND_NAMES})
    write_lines(
        "patterns.json",
        {
            call: promises.printed(command, "simulate", *call.split(), "--seed", "1")
            for call in samples.EXACT_PATTERNS + samples.OTHER_PATTERNS
        },
    )
    write_lines("python.json", promises.interface_of(cornerstat))
