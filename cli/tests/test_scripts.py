"""The project's shell scripts."""

import re

from conftest import ROOT


# Under pipefail a reader that leaves first kills its writer now and then, without a message.
def test_no_pipe_ends_in_a_reader_that_stops_early():
    paths = [path for path in (ROOT / "scripts").iterdir() if path.is_file()]
    strict = [path for path in paths if "pipefail" in path.read_text()]
    assert strict
    early = re.compile(r"(?<!\|)\|\s*(head\b|grep( +-\w+)* +-\w*[qm])")
    assert [path.name for path in strict if early.search(path.read_text())] == []
