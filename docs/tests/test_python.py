"""The manual's Python, and its reference."""

import doctest
import re

import anndata
import numpy as np
import pandas as pd
import pytest
from conftest import FENCE, PAGES, ROOT, pages_with
from packaging.version import Version

import cornerstat


def stand_ins():
    """For the example that speaks of a reader's own cells."""
    counts = np.random.default_rng(1).poisson(1, (200, 30)).astype(float)
    types = pd.DataFrame({"celltype": ["a", "b"] * 100}).rename(index=str)
    adata = anndata.AnnData(
        counts, types, obsm={"spatial": np.random.default_rng(2).random((200, 2))}
    )
    return {"adata": adata, "cornerstat": cornerstat}


@pytest.mark.parametrize("page", pages_with("pycon", "python"))
def test_a_page_shows_what_its_python_prints(page):
    names = stand_ins() if page == "docs/marks.md" else {}
    for language, code in FENCE.findall(PAGES[page]):
        if language == "python":
            exec(code, names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(code, names, page, page, 0)
            failed, attempted = doctest.DocTestRunner().run(session, clear_globs=False)
            assert failed == 0 < attempted
            names = session.globs


def test_the_reference_has_every_public_name_once():
    listed = re.findall(r"(?m)^::: cornerstat\.(\w+)$", PAGES["docs/python-reference.md"])
    assert sorted(listed) == sorted(cornerstat.__all__)


def test_the_citation_is_not_of_an_older_version():
    cited = re.search(r"(?m)^version: (.*)", (ROOT / "CITATION.cff").read_text("utf-8"))[1]
    assert Version(cited) >= Version(cornerstat.__version__)
