"""The manual's shell commands, their output and their pictures."""

import base64
import json
import os
import random
import re
import shutil
import zlib
from pathlib import Path

import pytest
from conftest import FENCE, PAGES, ROOT, assert_shows, blocks, shell

# `make test-installs` covers installing, which is too slow to repeat here.
INSTALLS = ("make ", "pip ", "python3 -m venv", "scripts/install-packages", "R CMD", "conda ")
NEEDS_CONDA = "CORNERSTAT_GDAL=$CONDA_PREFIX"


def commands(page):
    """Each command of a page in order, with the output shown or None."""
    found = []
    for k, part in enumerate(parts := FENCE.split(PAGES[page])):
        if k % 3 == 0:
            found += [(line, None) for line in re.findall(r"(?m)^    (cornerstat .*)", part)]
        elif k % 3 == 2 and (parts[k - 1] == "console" or part.startswith("$ ")):
            found += re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", part)
        elif k % 3 == 2 and parts[k - 1] == "sh":
            lines = part.splitlines()
            found += [(x, None) for x in lines if not x.startswith((*INSTALLS, NEEDS_CONDA))]
    return found


def pictures(page):
    return [ROOT / Path(page).parent / x for x in re.findall(r"!\[.*?\]\((.*?)\)", PAGES[page])]


@pytest.fixture(scope="module")
def stand_ins(tmp_path_factory):
    """Small files for the examples that speak of a reader's own data."""
    folder = tmp_path_factory.mktemp("stand-ins")
    draw = random.Random(1).uniform
    points = [(draw(0, 2), draw(0, 2)) for _ in range(80)]

    def table(name, header, rows):
        gap = "\t" if name.endswith(".tsv") else ","
        lines = [header.split(), *rows]
        (folder / name).write_text("".join(gap.join(map(str, row)) + "\n" for row in lines))

    def rectangle(left, right, top):
        return [(left, 0), (right, 0), (right, top), (left, top), (left, 0)]

    for name in ("cases.csv", "cells.tsv", "before.csv"):
        table(name, "x y", points[:40])
    table("after.csv", "x y", points[40:])
    transcripts = [(x * 1.02, y, draw(0, 9), int(x)) for x, y in points]
    table("transcripts.csv", "x_location y_location z_location cell_id", transcripts)
    vertices = [(k, *vertex) for k in (0, 1) for vertex in rectangle(k, k + 1, 2)]
    table("cell_boundaries.csv", "cell_id vertex_x vertex_y", vertices)
    table("county.csv", "id,WKT", [(1, '"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))"')])
    tumour = {
        "type": "Feature",
        "properties": {"classification": {"name": "Tumor"}},
        "geometry": {"type": "Polygon", "coordinates": [rectangle(0, 8, 8)]},
    }
    (folder / "annotations.geojson").write_text(json.dumps(tumour))
    grid = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n1 2\n"
    (folder / "grid.asc").write_text(grid)
    shell(
        f"cd '{folder}' && ogr2ogr county.gpkg county.csv && gdal_translate grid.asc population.tif"
        " && gdal_translate -ot Byte --config GDAL_PAM_ENABLED NO grid.asc labels.png"
    )
    return folder


def content_of(svg):
    """A picture's words, and its coordinates. Embedded images count by their pixels."""

    def pixels(match):
        png = base64.b64decode(match[1])
        return str(zlib.crc32(zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4 :])))

    text = re.sub(r"base64,([\w+/=]+)", pixels, svg.read_text(encoding="utf-8"))
    number = re.compile(r"-?\d+(?:\.\d+)?")
    labels = re.findall(r">([^<]+)<", text)
    return (labels, number.sub("", text)), list(map(float, number.findall(text)))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page) or pictures(page)])
def test_a_page_shows_what_its_commands_print_and_draw(page, stand_ins):
    shutil.copytree(stand_ins, ".", dirs_exist_ok=True)
    for command, shown in commands(page):
        printed = shell(command)
        if shown is not None:
            assert_shows(shown, printed, f"$ {command}")
    for picture in pictures(page):
        drawn = Path(picture.name)
        assert drawn.exists(), f"no command on the page draws {drawn}"
        if os.environ.get("REDRAW"):
            shutil.copyfile(drawn, picture)
        (words, places), (drawn_words, drawn_places) = content_of(picture), content_of(drawn)
        # Coordinates are rounded to tenths, and the last bit of a result may tip one over.
        is_same = words == drawn_words and places == pytest.approx(drawn_places, abs=0.11)
        assert is_same, f"{picture} is out of date; run this test with REDRAW=1"


def test_every_block_is_of_a_kind_that_is_tested():
    tested = {"console", "sh", "pycon", "python", "r", "cpp", "cmake"}
    for page, text in PAGES.items():
        for language, code in FENCE.findall(text):
            assert language in tested or code.startswith("$ "), f"{page}:\n{code}"


def test_output_has_at_most_six_digits():
    for page in PAGES:
        for code in blocks(page, "console", "pycon", "r", "cpp"):
            for number in re.findall(r"\d+\.\d+", code):
                assert len(number.replace(".", "").lstrip("0")) <= 6, f"{page}: {number}"


def test_the_make_targets_exist():
    named = {x for text in PAGES.values() for x in re.findall(r"(?m)(?:^|`)make ([a-z-]+)", text)}
    assert {"demo", "docs", "test"} <= named
    rules = re.findall(r"(?m)^([a-z -]+):", (ROOT / "Makefile").read_text())
    assert named <= set(" ".join(rules).split())


def test_make_demo_runs_the_readmes_example():
    recipe = re.search(r"(?m)^demo:.*\n\t(.*)", (ROOT / "Makefile").read_text())[1]
    assert re.sub(r"build/(bin/)?", "", recipe) == commands("README.md")[0][0]
