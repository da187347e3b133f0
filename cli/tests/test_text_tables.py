"""Text tables in many dialects, which must read as the clean one does or be refused."""

import csv
import functools
import gzip
import io
import os
import random
import re

import numpy as np
import pytest
from conftest import POINTS, SQUARE, TABLE, assert_reads_the_points, refusal, result, rows, run

LABELLED = "name,x,y\n" + rows("oak,{x},{y}\n")
HALVES = rows("{x},{y}\n", POINTS[:3]), rows("{x},{y}\n", POINTS[3:])

QUIET = {
    "semicolons and decimal commas": "Nr;X;Y\n" + rows("{i};{cx};{cy}\n"),
    "no header, decimal commas": rows("{cx};{cy}\n"),
    "spaces and decimal commas": rows("{cx} {cy}\n"),
    "quoted decimal commas": "x,y\n" + rows('"{cx}","{cy}"\n'),
    "tabs and names with commas": "name\tx\ty\n" + rows("a, b\t{x}\t{y}\n"),
    "bars": "| x | y |\n" + rows("| {x} | {y} |\n"),
    "aligned": "   x      y\n" + rows("  {x} \t {y}  \n"),
    "spaces after commas": "x, y\n" + rows("{x}, {y}\n"),
    "declared delimiter": "sep=;\nx;y\n" + rows("{x};{y}\n"),
    "carriage returns": TABLE.replace("\n", "\r"),
    "doubled carriage returns": TABLE.replace("\n", "\r\r\n"),
    "no last line end": TABLE.strip(),
    "DOS end of file": TABLE + "\x1a",
    "trailing delimiters": "x,y\n" + rows("{x},{y},\n"),
    "line breaks in quotes": "note,x,y\n" + rows('"a ""b"",\r\n1,2",{x},{y}\n'),
    "stray quotes": "size,x,y\n" + rows('"5 inch,{x},{y}\n'),
    "whole rows quoted": '"id,""x"",y"\n' + rows('"{i},{x},{y}"\n'),
    "titles": "Plot 3, surveyed 2020\nrows,6\n\n,\n" + TABLE,
    "comments": '# a "b, c\nx,y\n' + HALVES[0] + "\n,\n#9,9\n% 1,2\n// 3,4\n" + HALVES[1],
    "header in a comment": "# made by numpy\n# id x y\n" + rows("{i} {x} {y}\n"),
    "labels with a comment mark": "colour,x,y\n" + rows("#ff000{i},{x},{y}\n"),
    "R's row names": '"x" "y"\n' + rows('"r{i}" {x} {y}\n'),
    "R's unnamed columns": '"","V1","V2"\n' + rows('"{i}",{x},{y}\n'),
    "pandas' index": ",0,1\n" + rows("{i},{x},{y}\n"),
    "id and numbered columns": "id,x1,x2\n" + rows("7{i},{x},{y}\n"),
    "y first": "Y,area,X\n" + rows("{y},3{i},{x}\n"),
    "units and measurements": "sigma_x,sigma_y,x [µm],y [µm],z_err\n" + rows("1,2,{x},{y},{i}\n"),
    "prefixes": "XM,YM,CentroidX,CentroidY\n" + rows("1,2,{x},{y}\n"),
    "suffixes": "xpos,ypos,Z Slice\n" + rows("{x},{y},{i}\n"),
    "easting": "Northing (m),Easting (m)\n" + rows("{y},{x}\n"),
    "well-known text": "id,WKT\n" + rows('{i},"POINT M ({x} {y} 7)"\n'),
    "only well-known text": rows("POINT({x} {y})\n"),
    "exponents and signs": "x,y\n" + rows("+{x}e0,{y}D+00\n"),
    "numbers kept as text": "x,y\n" + rows("'{x},\u00a0{y}\n"),
    "labels that look like summaries": LABELLED.replace("oak", "Max"),
    "ids that look like summaries": "plot,x,y\n" + rows("SD{i},{x},{y}\n"),
}

WARNED = {
    "footer": (TABLE + "\nExported by Scope 2.1\nSize : 10, 10\n", ":9: skipped 2 lines"),
    "summary rows": (LABELLED + "Mean,5,4.6\nSD,2.7,3.3\n", ":8: skipped 2 lines"),
    "a last group that looks like a summary": (
        "name,x,y\n" + rows("oak,{x},{y}\n", POINTS[:3]) + rows("Min,{x},{y}\n", POINTS[3:]),
        ":5: 'Min,8.5,6.75' has the label of a summary",
    ),
    "total without numbers": (LABELLED + "Total,,\n", ":8: skipped 1 line"),
    "heading among the rows": ("x,y\n" + HALVES[0] + "Second plot\n" + HALVES[1], ":5: skipped"),
    "joined files": ("x,y\n" + HALVES[0] + "x,y\n" + HALVES[1], ":5: skipped"),
    "units row": ("x,y\n[m],[m]\n" + rows("{x},{y}\n"), ":2: skipped"),
    "commented row with a label": (LABELLED + "#12,3,4\n", ":8: skipped"),
    "unnamed index": (rows("{i} {x} {y}\n"), "column 1 counts the rows"),
    "pandas' header": ("0,1\n" + rows("{x},{y}\n"), "--header no"),
    "constant z": ("x,y,z\n" + rows("{x},{y},0\n"), "every point has z = 0"),
    "empty z": ("x,y,z\n" + rows("{x},{y},\n"), "z is empty"),
    "unfamiliar prefix": ("tree_x,tree_y\n" + rows("{x},{y}\n"), "were taken for the coordinates"),
}

REFUSED = {
    "row cut short": (TABLE + "3\n", r":8: this row has 1 field where the table has 2"),
    "row cut after its label": (LABELLED + "oak\n", r":8: this row has 1 field"),
    "row cut after the coordinates": (
        "x,y,h\n" + rows("{x},{y},9\n") + "3,4",
        r":8: this row has 2",
    ),
    "row too long": (TABLE + "1,5,2,25\n" + TABLE[4:], r":8: this row has 4"),
    "first row cut short": ("3\n" + rows("{x},{y}\n"), r":1: .*--skip-lines"),
    "another delimiter midway": (TABLE + "1.5;2.5\n" + TABLE[4:], r":8: this row has 1"),
    "another table": (TABLE + "\nheight,age\n1,2\n", r":9: x = 'height' is not a number"),
    "units in a cell": (TABLE + "3 m,4 m\n", r":8: x = '3 m' is not a number"),
    "line count after quotes": ('n,x,y\n"a\r\nb",1,2\nc,3,?!\nd,4,5\n', r":4: y = '\?!'"),
    "spreadsheet error first": (TABLE + "#N/A,3\n", r":8: x is missing"),
    "label alone": (LABELLED + "oak,,\n", r":8: x is missing"),
    "missing first row": ("x,y\nNA,NA\n" + TABLE[4:], r":2: x is missing"),
    "mixed decimal marks": ("x;y\n1,5;2,5\n3,5;4,5\n5.5;6\n", r":4: x = '5.5'.*--decimal"),
    "thousands or decimals": ("x;y\n1.234;987\n2.345;12\n", r":2: '1.234'.*--decimal"),
    "a late comma": ("x\ty\n" + "1\t2\n" * 300 + "1,234\t5\n", r":302: .*--decimal"),
    "measurements": ("plot,height,girth\n" + rows("{i},{x},{y}\n"), r"--columns.*height, girth"),
    "whole measurements": ("height,girth\n1,25\n3,45\n", r"--columns from: height, girth"),
    "numbered measurements": ("height1,height2\n" + rows("{x},{y}\n"), r"--columns"),
    "velocities": ("vel_x,vel_y\n" + rows("{x},{y}\n"), r"--columns"),
    "one id": ("id\n4\n9\n7\n", r"--columns"),
    "two systems": ("x_nm,y_nm,x_px,y_px\n" + rows("{x},{y},1,2\n"), r"could be \(x_nm, y_nm\) or"),
    "unnamed ids": (rows("{i}0 {x} {y}\n").replace("00 ", "5 ", 1), r"column 1 may be an id"),
    "unnamed labels": (rows("oak {x} {y}\n"), r"--columns"),
    "a line among the points": (
        "g\nPOINT (1 2)\nLINESTRING (1 2)\nPOINT (3 4)\n",
        r":3: .*not a POINT",
    ),
    "binary": (bytes(range(256)) * 8, r"is not text"),
    "cut gzip": (gzip.compress(TABLE.encode())[:-9], r"cut short"),
    "cut UTF-16": (TABLE.encode("utf-16")[:-1], r"--encoding"),
    "endless row": (b"1" * (65 << 20), r":1: .*limit of 64 MB"),
    "too many columns": ("1," * 100_001, r"limit of 100000 columns"),
}


@pytest.mark.parametrize("kind", QUIET)
def test_an_ordinary_file_reads_as_the_clean_one(write, kind):
    assert assert_reads_the_points(write(QUIET[kind]))["warnings"] == []


@pytest.mark.parametrize("kind", WARNED)
def test_a_judgement_is_reported(write, kind):
    content, words = WARNED[kind]
    (warning,) = assert_reads_the_points(write(content))["warnings"]
    assert words in warning


@pytest.mark.parametrize("kind", REFUSED)
def test_a_doubtful_file_is_refused_with_the_cause(write, kind):
    content, message = REFUSED[kind]
    assert re.search(message, refusal("statistic", write(content)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_plain_or_in_gzip(write, encoding, pack):
    content = "Fläche 3\r\nX (µm)\tY (µm)\r\n" + rows("{x}\t{y}\r\n")
    with open(write(pack(content.encode(encoding))), "rb") as file:
        found = assert_reads_the_points("-", stdin=file)
    assert found["columns"] == ["X (µm)", "Y (µm)"]


def test_another_code_page_is_named_by_a_flag(write):
    call = ["test", write(("x,y,g\n" + rows("{x},{y},дуб\n")).encode("cp1251")), "--by", "g"]
    assert "--encoding" in run(*call).stderr
    assert result(*call, "--encoding", "CP1251")["groups"][0]["group"] == "дуб"
    assert "unknown" in refusal(*call, "--encoding", "klingon")


def test_joined_gzip_members_are_one_file(write):
    assert_reads_the_points(write(b"".join(gzip.compress(half.encode()) for half in HALVES)))


@pytest.mark.parametrize("marks", [",.", ".,", " ,", "\u202f,", "'."])
def test_thousands_marks(write, marks):
    table = str.maketrans(",.", marks)
    content = "".join(f"{x * 1e6:,.1f};\u2212{y * 1e3:,.1f}\n".translate(table) for x, y in POINTS)
    found = result("statistic", write("x;y\n" + content))["window"]
    assert (found["lower"], found["upper"]) == ([1.5e6, -9500], [8.5e6, -500])


@pytest.mark.parametrize("delimiter", [", ", " , ", ",  ", "; ", ",\t"])
@pytest.mark.parametrize("names", [("x", "y"), ("a", "b")])
@pytest.mark.parametrize("last", ["", ".5"])
def test_a_spaced_delimiter_after_whole_numbers_is_no_part_of_a_name(write, delimiter, names, last):
    lines = [names, *((f"{x}", f"{y}{last}") for x, y in [(5, 99), (1, 3), (9, 22), (7, 41)])]
    file = write("".join(delimiter.join(line) + "\n" for line in lines))
    found = result("statistic", file, "--columns", ",".join(names))
    assert names != ("x", "y") or result("statistic", file) == found
    assert found["columns"] == list(names)
    assert found["window"]["upper"] == [9, float(f"99{last}")]


def test_flags_settle_what_the_file_leaves_open(write):
    def upper(content, *options):
        return result("statistic", write(content), *options)["window"]["upper"]

    assert upper("x;y\n1.234;987\n2.345;12\n", "--decimal", "comma") == [2345, 987]
    assert upper("x;y\n1.234;9.870\n2.345;1.200\n") == [2.345, 9.87]
    assert "--decimal" in run("statistic", write("x;y\n1.234;9.870\n2.345;1.200\n")).stderr
    assert upper("1,5\n2,25\n") == [2, 25]
    assert upper("1,5\n2,25\n", "--delimiter", "semicolon") == [2.25]
    assert upper("x\n1,5\n2,25\n") == [2.25]
    assert "--delimiter comma" in run("statistic", write("x\n1,5\n2,25\n")).stderr
    assert upper("My plot\n1,5\n2,25\n") == [2, 25]
    assert upper("0,1\n-1,-2.5\n") == [0, 1]
    assert upper("0,1\n-1.5,-2.5\n", "--header", "no") == [0, 1]
    assert upper("8,9\n1,2\n3,4\n", "--header", "yes", "--columns", "1,2") == [3, 4]
    assert upper("99\n1,2\n3,4\n", "--skip-lines", 1) == [3, 4]


def test_rows_that_straddle_the_readers_blocks(write):
    count = 40_000
    content = "note,x,y\r\n" + "".join(f'"{"é" * (i % 7)}\n",{i},{-i}\r\n' for i in range(count))
    for data in (content.encode(), content.encode("utf-16"), gzip.compress(content.encode())):
        assert result("statistic", write(data))["n"] == count
    assert f":{2 * count + 2}: " in refusal("statistic", write(content + "a,1\r\n"))


@pytest.mark.parametrize("delimiter", [",", " "])
def test_long_files_read_the_same_in_bulk_and_row_by_row(write, delimiter):
    def table(quote):
        lines = [f"{quote}g{i % 7}{quote},{i * 7919 % 10007}.25,{i}.5" for i in range(400_000)]
        for place, line in ((30_000, "# 1,2"), (150_000, "g1,NA,1"), (390_000, '"a\nb",1,2')):
            lines[place] = line
        return ("g,x,y\n" + "\n".join(lines) + "\n").replace(",", delimiter)

    # A bare CR at its end keeps a row out of the bulk path.
    call = ["--by", "g", "--drop-missing", "--seed", 1, "--jitter"]
    careful = result("test", write(table('"').replace("\n", "\r").replace("a\rb", "a\nb")), *call)
    for threads, quote in ((1, ""), (2, ""), (2, '"'), (7, "")):
        assert result("test", write(table(quote)), *call, "--threads", threads) == careful
    assert ":400003: this row has 1" in refusal("statistic", write(table("") + "5\n"))


def test_long_columns_of_values_read_the_same_in_bulk_and_row_by_row(write):
    draw = random.Random(2)
    lines = [
        f"{draw.random():.7f},{draw.choice(['0', '0.0', '3'])},{draw.random():.7f},{i % 11 - 5}e-1"
        for i in range(100_000)
    ]
    for place, line in ((22_000, "0.5,NA,0.5,1"), (45_000, "0.5,1,0.25,nan"), (99_000, "1,2,1, 7")):
        lines[place] = line
    text = "x,a,y,b\n" + "\n".join(lines) + "\n"
    call = ["--values", "a,b", "--drop-missing", "--scales", 0.01]
    careful = result("marks", write(text.replace("\n", "\r")), *call)
    assert careful["n"] == 99_998
    assert result("marks", write(text), *call) == careful


PIECE = 1 << 17  # What the reader takes from a file at a time.


@functools.cache
def long_table(size, end="\n"):
    """Exactly so many bytes of whole rows. Threads start 1 MB after the 20,000th."""
    draw = random.Random(1)
    lines = ["note,x,y" + end]
    left = size - len(lines[0])
    while left > 300:
        note = "n" * draw.randrange(150 if len(lines) > 20_000 else 3)
        lines.append(f"{note},{draw.random():.6f},{draw.random():.3f}{end}")
        left -= len(lines[-1])
    return "".join(lines) + f",0.5,0.5{end}".rjust(left, "n")


def assert_reads_as_pythons_csv(write, content, threads=(1, 2, 7), pack=bytes, **dialect):
    records = list(csv.DictReader(io.StringIO(content, newline=""), **dialect))
    array = io.BytesIO()
    np.save(array, [(float(record["x"]), float(record["y"])) for record in records])
    expected = result("statistic", write(array.getvalue(), "points.npy"))
    path = write(pack(content.encode()))
    for count in threads:
        found = result("statistic", path, "--threads", count)
        assert (found["n"], found["statistic"]) == (len(records), expected["statistic"])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
def test_fields_and_quotes_at_every_place_in_a_line(write, delimiter, quoting):
    draw = random.Random(2)

    def note():
        parts = draw.choices(["n", "é", " ", delimiter, '"', "\n"], [60, 4, 4, 4, 1, 1], k=4)
        return "n" * draw.randrange(70) + "".join(parts)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerow(["a", "x", "b", "y"])
    writer.writerows([note(), draw.random(), note(), draw.random()] for _ in range(3000))
    assert_reads_as_pythons_csv(write, text.getvalue(), [1], delimiter=delimiter)


@pytest.mark.parametrize(
    "row",
    ['"a,b",0.25,"0.75"\r\n', '"a\n""b",0.25,0.75\n', "a,0.25,0.75\r", "n" * 2040 + ",0.25,0.75\n"],
    ids=["quotes", "line break", "CR", "long"],
)
def test_a_row_across_two_pieces(write, row):
    after = long_table(5 * PIECE).partition("\n")[2]
    for inside in (0, 1, 3, len(row) - 2, len(row) - 1):
        assert_reads_as_pythons_csv(write, long_table(14 * PIECE - inside) + row + after, [1, 3])


@pytest.mark.parametrize("last", ["", "a,0.25,0.75", 'a,0.25,"0.75"', "a,0.25,0.75\r"])
def test_the_last_row_of_a_long_file(write, last):
    for size in (14 * PIECE, 14 * PIECE - len(last), 14 * PIECE - 5):
        assert_reads_as_pythons_csv(write, long_table(size, "\r\n") + last, [2])


def test_threads_resume_after_odd_rows(write):
    table = long_table(14 * PIECE)
    content = table + 2 * ('"a\nb",0.25,0.75\n' + table.partition("\n")[2])
    assert_reads_as_pythons_csv(write, content)
    assert_reads_as_pythons_csv(write, content, [7], lambda data: gzip.compress(data, 1))
    path = write(content + "a,0.5,2\n" + 9000 * "a,0.5,0.5\n")
    line = content.count("\n") + 1
    for threads in (1, 2, 7):
        message = refusal("statistic", path, "--window", "0:1,0:1", "--threads", threads)
        assert f":{line}: y = 2 " in message


def test_the_first_fault_is_reported_however_far_threads_read_ahead(write):
    table = long_table(14 * PIECE)
    line = table.count("\n") + 1
    for row, fault in (("a,0.5,z\n", f":{line}: y = 'z'"), ("", "gzip data is damaged")):
        content = table + row + "a,0.5,0.5\n" * (PIECE // 2)
        path = write(gzip.compress(content.encode(), 1)[:-20])
        for threads in (1, 2, 7):
            assert fault in refusal("statistic", path, "--threads", threads)


@pytest.mark.parametrize("mark", ".,")
def test_decimals_of_every_length_are_rounded_as_python_does(write, mark):
    draw = random.Random(3)

    def digits(count):
        return "".join(draw.choices("0123456789", k=count))

    cells = [
        f"{sign}{digits(before)}.{digits(after)}"
        for sign in ("", "-")
        for before in range(1, 11)
        for after in range(11)
    ]
    cells += [
        "1.2345e10",
        "1234.5678E-2",
        "+1234.5678",
        "123456789",
        "-.12345678",
        "9999999.99999999",
    ]
    flags = ["--delimiter", "semicolon", "--decimal", "point" if mark == "." else "comma"]
    for first in range(0, len(cells), 60):
        row = cells[first : first + 60]
        path = write(";".join(row).replace(".", mark) + "\n" + ";".join(["1e11"] * len(row)) + "\n")
        columns = ",".join(str(k + 1) for k in range(len(row)))
        found = result("statistic", path, *flags, "--columns", columns)
        assert found["window"]["lower"] == [float(cell) for cell in row]


@pytest.mark.parametrize("cell", ["12:4.5678", "1234.56/8", "1234.567:", "1234.5.78", "1234-5678"])
def test_a_stray_character_among_digits_is_refused(write, cell):
    content = "x,y\n" + rows("{x},{y}\n") + f"1,{cell}\n2,3\n"
    assert f":8: y = '{cell}'" in refusal("statistic", write(content))


def test_the_locale_changes_nothing(write):
    assert_reads_the_points(write(TABLE), env=os.environ | {"LC_ALL": "de_DE.UTF-8"})


def test_dropping_is_counted(write):
    path = write(LABELLED + "ash,NA,1\nash,2,\nelm,11,3\n")
    assert ":8: x is missing (2 points lack" in refusal("statistic", path, *SQUARE)
    assert ":10: x = 11 is outside" in refusal("statistic", path, *SQUARE, "--drop-missing")
    found = assert_reads_the_points(path, "--drop-missing", "--drop-outside")
    assert found["dropped"] == {"missing": 2, "outside": 1}
    grouped = result("test", path, *SQUARE, "--drop-missing", "--drop-outside", "--by", "name")
    assert [(group["group"], group["n"]) for group in grouped["groups"]] == [("oak", 6)]


def test_swapped_axes_are_noticed(write):
    call = ["statistic", write("43.3 -89.4\n44.5 -90.2\n"), "--window", "-93:-87,42:47"]
    assert "swapped" in refusal(*call)
    assert "swapped" in refusal(*call, "--drop-outside")
    assert result(*call, "--columns", "2,1")["n"] == 2


def test_duplicates_are_kept_and_counted(write):
    found = result("statistic", write(TABLE + HALVES[0]))
    assert found["n"] == 9
    assert "3 of the 9 points are duplicates" in found["warnings"][0]


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
@pytest.mark.parametrize("name", ["<b>", "<b id=q>", "<b id=q>name</b>", "<html>", "<a xmlns=u>"])
def test_markup_in_names_and_labels_does_not_make_a_table_xml(write, name, delimiter):
    name = name.replace(" ", "_" if delimiter == " " else " ")
    text = f"{name},x,y\n" + rows("<i>oak</i>,{x},{y}\n")
    assert_reads_the_points(write(text.replace(",", delimiter)))


@pytest.mark.parametrize("size", [320_000, 4_000_000])
@pytest.mark.parametrize(
    "note", ["A line of notes on how the plot was surveyed\n", "Lamp 3 warmed up, as usual\n"]
)
def test_a_table_is_found_under_notes_up_to_the_limit(write, size, note):
    assert_reads_the_points(write(note * (size // len(note)) + "x,y\n" + rows("{x},{y}\n")))
