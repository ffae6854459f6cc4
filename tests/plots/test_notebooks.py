"""The notebooks are stored with their outputs. `pytest --nbmake` runs them."""

import json
import re
from pathlib import Path

import pytest

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_executed_small_and_static(path):
    notebook = json.loads(path.read_bytes())
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    assert path.stat().st_size < 400_000
    assert "widgets" not in notebook["metadata"]
    for cell in cells:
        assert not re.search(r"\._[a-z]", "".join(cell["source"])), "a private name"
        for output in cell["outputs"]:
            assert output["output_type"] != "error"
            assert output.get("name") != "stderr"
            assert set(output.get("data", ())) <= {
                "text/plain",
                "text/html",
                "text/latex",
                "image/png",
            }
