"""Several images in one table: their bounds, their warning and their maps."""

import re

import numpy as np
import pytest
from conftest import refusal, result, run


@pytest.fixture
def images(write):
    """Random points in three images of unlike sizes."""
    random = np.random.default_rng(1)
    lines = [
        f"{x * side},{y * side},{name},{v}"
        for name, side, count in (("a", 500, 300), ("b", 800, 400), ("c", 1000, 200))
        for x, y, v in random.random((count, 3))
    ]
    return write("\n".join(["x,y,image,v", *lines]))


@pytest.mark.parametrize("command", ["test", "scales"])
def test_each_image_can_have_its_own_bounds(images, write, command):
    flags = ["--method", "monte-carlo", "--replicates", 199, "--seed", 1]
    shared = result(command, images, "--by", "image", *flags)
    assert re.search("2 of the 3 groups fall clearly short.*--own-bounds", str(shared["warnings"]))
    own = result(command, images, "--by", "image", "--own-bounds", *flags)
    assert own["warnings"] == []
    header, *lines = images.read_text().splitlines()
    for group in own["groups"]:
        kept = [line for line in lines if f",{group['group']}," in line]
        alone = result(command, write("\n".join([header, *kept]), "one.csv"), *flags)
        assert (group["p_value"], group["window"]) == (alone["p_value"], alone["window"])


def test_own_bounds_are_in_degrees_on_the_globe_and_in_any_dimension(write):
    places = np.random.default_rng(1).random((40, 3)) * 10 + 40
    lines = [f"{x},{y},{z},{k % 2}" for k, (x, y, z) in enumerate(places)]
    path = write("\n".join(["lon,lat,h,g", *lines]))
    found = result("test", path, "--columns", "lon,lat,h", "--by", "g", "--own-bounds")
    assert found["groups"][1]["window"]["upper"] == places[1::2].max(axis=0).tolist()


def test_own_bounds_need_groups_and_no_window(images):
    assert "Name the groups with --by" in refusal("test", images, "--own-bounds")
    assert "with --within" in refusal("pairs", images, "--labels", "image", "--own-bounds")
    for window in ("0:1000,0:1000", "POLYGON ((0 0, 2000 0, 0 2000))"):
        said = refusal("scales", images, "--own-bounds", "--by", "image", "--window", window)
        assert "Leave it out, or else the window" in said


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        ("test", "--by image and --own-bounds"),
        ("scales", "--by image and --own-bounds"),
        ("marks --values v", "--within image"),
        ("spots", "one at a time"),
        ("regions", "one at a time"),
        ("compare", "one at a time"),
    ],
)
def test_the_warning_names_what_this_command_can_do(images, call, remedy):
    (warning, *_) = result(*call.split(), images, "--replicates", 19)["warnings"]
    assert "cover the same ground" in warning
    assert remedy in warning


def test_a_map_of_marks_has_one_image_but_every_type(images, tmp_path):
    def dots(path, column):
        run("marks", path, "--values", "v", "--within", column, "--plot", tmp_path / "a.svg")
        drawn = (tmp_path / "a.svg").read_text()
        return drawn.split("</g>")[0].count("h.01"), drawn

    count, drawn = dots(images, "image")
    assert count == 400
    assert "Only the largest image is drawn: b." in drawn
    page = run("report", images, "--values", "v", "--within", "image", "--replicates", 19).stdout
    assert "in the sections on the points alone" in page
    images.write_text(images.read_text().replace("image", "type"))
    assert dots(images, "type")[0] == 900
