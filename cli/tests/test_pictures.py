"""Masks and intensities that do not say all that they mean, and points that are pixels' numbers."""

import struct
import zlib

import numpy as np
import pytest
from conftest import by_definition, refusal, result, zipped
from test_rasters import EXPECTED, PICTURE, PIXELS, grid, saved, table, translated, unplaced

LEFT = np.array([(0.3, 0.4), (1.7, 2.2), (0.9, 3.6), (1.2, 1.1), (0.1, 2.9)])


def halves(left, right):
    return np.array([[left, left, right, right]] * 4)


def on_the_left(write, *flags):
    """Checks that the window is the left half of a picture, and returns the warnings."""
    found = result("statistic", write(table(LEFT)), *flags)
    assert found["statistic"] == pytest.approx(by_definition(LEFT / (2, 4)), abs=1e-9)
    return found["warnings"]


def said(write, *flags):
    return " ".join(result("statistic", write(table(LEFT)), *flags)["warnings"])


def palette_png(values, opacities):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    rows = b"".join(b"\0" + bytes(row.tolist()) for row in values)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        [
            chunk(b"IHDR", struct.pack(">IIBBBBB", *values.shape[::-1], 8, 3, 0, 0, 0)),
            chunk(b"PLTE", bytes(range(3 * len(opacities)))),
            chunk(b"tRNS", bytes(opacities)),
            chunk(b"IDAT", zlib.compress(rows)),
            chunk(b"IEND", b""),
        ]
    )


def test_every_way_of_having_no_data_is_outside_a_mask(write):
    on_the_left(write, "--window", write(grid(halves(3, -9999)), "a.asc"))
    two_clear = np.array([[1, 1, 2, 3]] * 4)
    on_the_left(write, "--window", write(palette_png(two_clear, [255, 255, 0, 0]), "a.png"))
    # The first band is 1 and 2, and the second, which is the opacity, 255 and 0.
    flags = [
        "-ot",
        "Float32",
        "-b",
        1,
        "-b",
        1,
        "-scale_2",
        1,
        2,
        255,
        0,
        "-colorinterp",
        "gray,alpha",
    ]
    on_the_left(write, "--window", unplaced(write, halves(1, 2), "a.tif", *flags))


def test_signed_bytes_keep_their_sign(write):
    flags = ["-co", "PIXELTYPE=SIGNEDBYTE"]
    plain = unplaced(write, halves(5, 128), "a.tif", *flags)
    assert "negative" in refusal("statistic", write(table(LEFT)), "--intensity", plain)
    on_the_left(write, "--intensity", translated(plain, "b.tif", "-a_nodata", -128, *flags))


def test_an_unmarked_code_for_no_data_is_named(write, tmp_path):
    assert "65535 looks like a code" in said(
        write, "--intensity", saved(tmp_path, halves(7, 65535))
    )
    assert "-1 looks like a code" in said(write, "--window", saved(tmp_path, halves(1, -1)))
    assert "like a code" not in said(write, "--intensity", saved(tmp_path, halves(200, 255)))
    largest = saved(tmp_path, halves(7, np.finfo("f4").max))
    assert "code for no data" in refusal("statistic", write(table(LEFT)), "--intensity", largest)


def test_a_mask_of_classes_with_no_background_is_named(write, tmp_path):
    assert "no pixel is 0" in said(write, "--window", saved(tmp_path, halves(2, 3)))
    assert "no pixel is 0" not in said(write, "--window", saved(tmp_path, halves(2, 0)))


@pytest.mark.parametrize("shape", [(1, 4, 4), (4, 4, 1), (1, 4, 1, 4, 1)])
def test_a_mask_may_have_axes_of_length_one(write, tmp_path, shape):
    for order in "CF":
        mask = saved(tmp_path, np.array(halves(1, 0).reshape(shape), order=order))
        on_the_left(write, "--window", mask)
    assert "length 1" in refusal("statistic", write(table(LEFT)), "--intensity", mask)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-ot", "CFloat32"], "complex numbers"),
        (["-mo", "TIFFTAG_IMAGEDESCRIPTION=ImageJ=1.54\nimages=12\nslices=12\n"], "several pages"),
        (["-co", "COMPRESS=JPEG"], "lossy compression"),
    ],
)
def test_a_tiff_that_is_no_plain_picture_is_refused(write, options, cause):
    mask = unplaced(write, halves(255, 0), "a.tif", *options)
    assert cause in refusal("statistic", write(table(LEFT)), "--window", mask)


def test_a_lossy_intensity_gets_a_warning(write):
    picture = unplaced(write, halves(200, 100), "a.tif", "-co", "COMPRESS=JPEG")
    assert "lossy compression" in said(write, "--intensity", picture)


def test_the_advice_for_a_palette_works(write):
    points, picture = write(table(PIXELS)), write(palette_png(PICTURE, [255] * 10), "a.png")
    assert "gdal_translate -of AAIGrid" in refusal("statistic", points, "--intensity", picture)
    found = result(
        "statistic", points, "--intensity", translated(picture, "a.asc", "-of", "AAIGrid")
    )
    assert found["statistic"] == pytest.approx(EXPECTED, abs=2e-6)


@pytest.mark.parametrize("name", ["a.tif", "a.png"])
def test_a_raster_may_be_zipped_with_its_world_file(write, name):
    picture = unplaced(write, PICTURE, name).read_bytes()
    members = {name: picture, "a.wld": "2\n0\n0\n2\n1\n1\n", "README.txt": "Counts"}
    points = write(table(PIXELS * 2))
    found = result("statistic", points, "--intensity", write(zipped(members), "a.zip"))
    assert (found["statistic"], found["warnings"]) == (pytest.approx(EXPECTED, abs=2e-6), [])
    two = write(zipped({name: picture, "b" + name: picture}), "b.zip")
    assert "holds 2 files" in refusal("statistic", points, "--intensity", two)


def test_the_first_axis_of_an_array_counts_the_rows(write, tmp_path):
    points = write(table(PIXELS[:, ::-1], "centroid-0,centroid-1"))
    found = result("statistic", points, "--intensity", saved(tmp_path, PICTURE))
    assert found["statistic"] == pytest.approx(EXPECTED, abs=2e-6)
    assert found["columns"] == ["centroid-1", "centroid-0"]
    flags = ["--columns", "axis-0,axis-1", "--window", saved(tmp_path, halves(1, 0))]
    found = result("statistic", write(table(LEFT, "axis-0,axis-1")), *flags)
    assert found["columns"] == ["axis-0", "axis-1"]
    assert "with axis-1 first" in found["warnings"][1]


@pytest.mark.parametrize("size", [1, 0.25])
def test_a_pixels_number_has_that_pixels_label(write, tmp_path, size):
    labels = np.array([[1, 1, 2, 2, 0], [1, 1, 2, 2, 0], [1, 1, 1, 2, 0], [0, 0, 0, 0, 0]])
    every_pixel = write(table(np.argwhere(labels >= 0)[:, ::-1] * size))
    flags = ["--window", saved(tmp_path, labels), "--window-scale", size]
    found = result("test", every_pixel, *flags, "--window-by", "value", "--replicates", 9)
    assert [group["n"] for group in found["groups"]] == [7, 5]
    assert result("statistic", every_pixel, *flags, "--drop-outside")["n"] == 12


def test_a_point_between_two_labels_counts_once(write, tmp_path):
    points = write(table([*LEFT, (2, 1.5), *np.add(LEFT, (2, 0))]))
    flags = ["--window", saved(tmp_path, halves(1, 2)), "--window-by", "value", "--replicates", 9]
    assert [group["n"] for group in result("test", points, *flags)["groups"]] == [6, 5]
