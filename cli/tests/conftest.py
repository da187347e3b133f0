"""The tests run the built command as a user would. CTest says where it is."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CORNERSTAT_BUILD", ROOT / "build"))
BINARY = BUILD / "bin" / "cornerstat"
EXAMPLES = ROOT / "examples"
PINES = [EXAMPLES / "swedishpines.csv", "--window", "0:96,0:100"]


def run(*arguments, status=0, **options):
    done = subprocess.run(
        [BINARY, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == status, done.stderr
    return done


def result(*arguments, **options):
    return json.loads(run(*arguments, "--format", "json", **options).stdout)


def prose(*arguments):
    return " ".join(run(*arguments).stdout.split())


def refusal(*arguments):
    done = run(*arguments, status=2)
    assert done.stdout == ""
    return done.stderr


@pytest.fixture
def write(tmp_path):
    def write(content, name="points.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
