"""The installed copy and the Debian package, outside the checkout."""

import shutil
import subprocess

import pytest
from conftest import BUILD, ROOT, result


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_program_builds_against_the_installed_library(tmp_path):
    prefix = tmp_path / "prefix"
    call("cmake", "--install", BUILD, "--prefix", prefix)
    assert call(prefix / "bin/cornerstat", "--version").startswith("cornerstat ")
    assert (prefix / "share/man/man1/cornerstat.1").read_text().startswith(".TH CORNERSTAT 1")
    assert "complete " in (prefix / "share/bash-completion/completions/cornerstat").read_text()

    source = shutil.copytree(ROOT / "cli/tests/consumer", tmp_path / "source")
    call("cmake", "-S", source, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path / "build")
    printed = [float(word) for word in call(tmp_path / "build/consumer").split()]
    points = "10,20\n40,50\n70,10\n20,60\n"
    expected = result("test", "-", "--window", "0:96,0:100", "--seed", 1, input=points)
    assert printed == [expected["statistic"], expected["p_value"]]


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_debian_package_holds_a_working_command(tmp_path):
    call("cpack", "-B", tmp_path, cwd=BUILD)
    (package,) = tmp_path.glob("cornerstat_*.deb")
    assert "libhwy" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert call(tmp_path / "root/usr/bin/cornerstat", "--version").startswith("cornerstat ")
    assert list((tmp_path / "root").rglob("cornerstat-config.cmake"))
