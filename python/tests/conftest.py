"""The tests use the package that is on the path, and the built command as a second opinion."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ.get("CORNERSTAT_BUILD", ROOT / "build")) / "bin" / "cornerstat"
EXAMPLES = ROOT / "examples"
PLOT = [(0, 96), (0, 100)]

os.environ["MPLBACKEND"] = "Agg"


def command(*arguments):
    call = [COMMAND, *map(str, arguments), "--format", "json"]
    return json.loads(subprocess.run(call, check=True, capture_output=True).stdout)


def example(name):
    return np.loadtxt(EXAMPLES / f"{name}.csv", delimiter=",", skiprows=1)


@pytest.fixture
def pines():
    return example("swedishpines")


@pytest.fixture
def random():
    return np.random.default_rng(1)
