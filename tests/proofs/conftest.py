import shutil

import pytest

from monodromy_exact import _tables


@pytest.fixture
def tables(tmp_path):
    return shutil.copytree(_tables.DIRECTORY, tmp_path / "tables")
