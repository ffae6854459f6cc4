"""Settings for the tests and for the examples in docstrings and in the docs."""

import doctest
import os
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The matrices are small, and the tests already run one process to a core.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _examples_write_to_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


@pytest.fixture
def public_data():
    """The folder of other people's files, whose licences keep them out of this repository."""
    folder = Path(__file__).parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test files are not at ../shared/data")
    return folder


class _FenceAwareParser(doctest.DocTestParser):
    """Ends an example's expected output at the fence that closes its Markdown block."""

    def parse(self, string, name="<string>"):
        return super().parse(re.sub(r"(?m)^```$", "", string), name)


doctest.DocTestParser = _FenceAwareParser
