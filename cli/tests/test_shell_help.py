import re
import subprocess

import pytest
from conftest import run

COMMANDS = [
    *("test", "scales", "spots", "marks", "pairs", "cohort", "statistic"),
    *("null", "compare", "regions", "report", "simulate", "power"),
]


def flags_of(command):
    # CLI11 from 2.5 has a column for short flags, so the long ones are indented further.
    entries = re.findall(r"^ {2,10}((?:-[a-z-]+(?:, *)?)+)", run(command, "--help").stdout, re.M)
    return set(re.findall(r"--[a-z-]+", " ".join(entries)))


def completed(line, folder="."):
    script = run("completion", "bash").stdout + (
        'COMP_WORDS=(cornerstat "$@"); COMP_CWORD=$#; _cornerstat; printf "%s\\n" "${COMPREPLY[@]}"'
    )
    call = ["bash", "-c", script, "bash", *line.split(" ")]
    done = subprocess.run(call, cwd=folder, capture_output=True, text=True, check=True)
    return set(done.stdout.splitlines()) - {""}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_in_the_manual_and_completes(command):
    flags = flags_of(command)
    assert {"--output", "--threads"} < flags
    assert completed(f"{command} --") == flags
    section = run("manual").stdout.replace("\\-", "-").split(f".SS {command}\n")[1].split(".SS")[0]
    for flag in flags - {"--help"}:
        assert flag in section
        assert f"'*{flag}[" in run("completion", "zsh").stdout
        assert f" -l {flag[2:]} " in run("completion", "fish").stdout


def test_bash_completes_commands_choices_and_files(write):
    folder = write("", "un tree.csv").parent
    assert completed("re") == {"regions", "report"}
    assert completed("test a.csv --method m") == {"monte-carlo"}
    assert completed("simulate t") == {"trend", "thomas"}
    assert completed("test u", folder) == {"un tree.csv"}
    assert completed("test a.csv --window u", folder) == {"unit", "un tree.csv"}
    assert completed("test a.csv --seed ", folder) == set()


def test_the_help_and_the_manual_group_the_commands_with_the_everyday_ones_first():
    listed = re.findall(
        r"^(\w[\w ]*):\n((?: +[a-z]+  .*\n(?: {4,}.*\n)*)+)", run("--help").stdout, re.M
    )
    groups = [(title.upper(), re.findall(r"^  ([a-z]+)", rows, re.M)) for title, rows in listed]
    assert groups[0] == (
        "EVERYDAY COMMANDS",
        ["report", "test", "scales", "spots", "marks", "pairs", "cohort"],
    )
    names = [name for _, names in groups for name in names]
    assert sorted(names) == sorted([*COMMANDS, "completion", "manual"])
    assert completed("") == {*names, "--help", "--version"}
    sections = [part.split("\n", 1) for part in run("manual").stdout.split("\n.SH ")]
    chapters = [(title, re.findall(r"^\.SS (.*)", text, re.M)) for title, text in sections]
    assert [chapter for chapter in chapters if chapter[1]] == groups
