import pytest

pytest.importorskip("matplotlib")
pytest.importorskip("plotly")
