"""Each release's names, signatures and pickles. That guards against change, not against error."""

import copy
import dataclasses
import functools
import json
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
import samples
from promises import RELEASES, broken_parameters, differences, interface_of

import cornerstat

WHOLE_RELEASES = [release for release in RELEASES if (release / "python.json").exists()]
STORED = [
    pytest.param(name, stored, id=f"{release.name} {name}")
    for release in RELEASES
    for name, stored in pickle.loads((release / "results.pickle").read_bytes()).items()
]


def contents(value):
    """All that a program can read from a result."""
    if dataclasses.is_dataclass(value):
        fields = dataclasses.fields(value)
        return {
            f.name: contents(getattr(value, f.name))
            for f in fields
            if f.compare and f.name in vars(value)
        }
    if isinstance(value, cornerstat.Distribution):
        return [float(value.sf(0.2)), value.mean(), value.rvs(3, rng=1).tolist()]
    if isinstance(value, cornerstat.LocalAlternative):
        return [value.power(), contents(value.limit_law()), value.mean_shift([[0.5, 0.5]]).tolist()]
    if isinstance(value, tuple):
        return [contents(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray) else value


def as_released(fresh, stored):
    """A fresh result without the fields that came later, and with the stored one's words."""
    if isinstance(fresh, tuple) and len(fresh) == len(stored):
        return tuple(map(as_released, fresh, stored))
    if not dataclasses.is_dataclass(fresh):
        return fresh
    older = object.__new__(type(fresh))
    for name, value in vars(stored).items():
        vars(older)[name] = value if name == "summary" else as_released(getattr(fresh, name), value)
    return older


@functools.cache
def computed(name):
    return samples.python_results()[name]()


def fresh_result(name, stored):
    fresh = computed(name)
    if name == "spots in a polygon":  # In 1.1.0 outlines reached outside the window.
        fresh = copy.deepcopy(fresh)
        for spot, released in zip(fresh.spots, stored.spots, strict=True):
            if np.vstack(released.rings).sum(axis=1).max() > 2 + 1e-9:
                vars(spot)["rings"] = released.rings
    return fresh


@pytest.mark.parametrize("release", WHOLE_RELEASES, ids=lambda release: release.name)
def test_names_and_signatures_are_kept(release):
    current = interface_of(cornerstat)
    for name, released in json.loads((release / "python.json").read_text()).items():
        assert broken_parameters(released, current[name]) == [], name


def test_a_broken_signature_would_be_seen():
    first, second = "POSITIONAL_OR_KEYWORD a", "POSITIONAL_OR_KEYWORD b=1"
    for current in ([first], [second, first], [first, second, "KEYWORD_ONLY c"]):
        assert broken_parameters([first, second], current) != []


@pytest.mark.parametrize(("name", "stored"), STORED)
def test_a_stored_result_is_whole_and_a_seed_repeats_it(name, stored):
    fresh = fresh_result(name, stored)
    assert type(stored) is type(fresh)
    assert list(differences(contents(stored), contents(fresh))) == []
    assert repr(stored) == repr(as_released(fresh, stored))
    if hasattr(stored, "to_frame"):
        columns = list(stored.to_frame())
        assert columns == list(fresh.to_frame())[: len(columns)]


@pytest.mark.parametrize(("name", "stored"), [p for p in STORED if hasattr(p.values[1], "plot")])
def test_a_stored_result_draws_what_a_fresh_one_does(name, stored):
    def pixels(result):
        figure = result.plot().figure
        figure.canvas.draw()
        image = np.asarray(figure.canvas.buffer_rgba()).astype(int)
        plt.close(figure)
        return image

    fresh = fresh_result(name, stored)
    drawn = pixels(stored)
    assert drawn.std() > 0
    assert np.abs(drawn - pixels(as_released(fresh, stored))).max() <= 1


def test_a_stored_group_draws_its_own_null_law():
    for release in WHOLE_RELEASES:
        group = pickle.loads((release / "results.pickle").read_bytes())["groups"]["a"]
        assert group.test.plot().lines
        plt.close("all")
