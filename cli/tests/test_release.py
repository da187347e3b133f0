"""What each release printed is printed still. That guards against change, not against error."""

import json

import pytest
import samples
from conftest import BINARY, result
from promises import RELEASES, differences, flags_of, outputs_of, printed


def recorded(name):
    return [
        pytest.param(key, value, id=f"{release.name} {key}")
        for release in RELEASES
        if (release / name).exists()
        for key, value in json.loads((release / name).read_text()).items()
    ]


@pytest.mark.parametrize(("call", "released"), recorded("commands.json"))
def test_keys_columns_and_seeded_values_are_kept(call, released):
    current = outputs_of(BINARY, call)
    # Columns go by name, as their number varies with the dimension. They keep their order too.
    names = released["header"].split(",")
    assert [name for name in current.pop("header").split(",") if name in names] == names
    assert list(differences({key: released[key] for key in current}, current)) == []


@pytest.mark.parametrize(("command", "released"), recorded("flags.json"))
def test_flags_and_their_choices_are_kept(command, released):
    current = flags_of(BINARY, command)
    for flag, choices in released.items():
        assert bool(current[flag]) == bool(choices), flag
        assert len(choices) < 2 or set(choices) <= set(current[flag]), flag


@pytest.mark.parametrize(("call", "released"), recorded("patterns.json"))
def test_a_seed_keeps_its_pattern_and_the_stored_file_is_read(call, released, write):
    current = printed(BINARY, "simulate", *call.split(), "--seed", "1")
    header, *rows = released.split()
    columns = list(zip(*(map(float, row.split(",")) for row in rows), strict=True))
    if call in samples.EXACT_PATTERNS:
        assert current == released
    else:
        assert current.split()[0] == header
        numbers = [float(cell) for row in current.split()[1:] for cell in row.split(",")]
        assert numbers == pytest.approx(
            [x for row in zip(*columns, strict=True) for x in row], 1e-14
        )
    found = result("statistic", write(released))
    assert (found["n"], found["columns"]) == (len(rows), header.split(","))
    assert found["window"]["lower"] == list(map(min, columns))
    assert found["window"]["upper"] == list(map(max, columns))


@pytest.mark.parametrize(
    "current", [{"a": [1, 0.5]}, {"a": [1.0, 0.25]}, {"a": [1]}, {"b": [1, 0.25]}, {"a": None}]
)
def test_a_broken_promise_would_be_seen(current):
    assert list(differences({"a": [1, 0.25]}, current)) != []
    assert list(differences({"a": [1, 0.25]}, {"a": [1, 0.25], **dict.fromkeys("bc")})) == []
