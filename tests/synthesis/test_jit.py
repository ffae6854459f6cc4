"""The cache of compiled kernels is never stale, and never needed."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import monodromy_exact as mx

_HEAD = "from monodromy_exact._jit import kernel\n"
_NOTICE = "monodromy-exact: compiling kernels (once)\n"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "constants.py").write_text("SCALE = 2\n")
    (tmp_path / "inner.py").write_text(
        f"{_HEAD}from constants import SCALE\n@kernel\ndef f(x): return SCALE * x\n"
    )
    (tmp_path / "outer.py").write_text(
        f"{_HEAD}from inner import f\n@kernel\ndef g(x): return f(x) + 1\n"
    )

    def run(**more):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
        environment |= {"PYTHONPATH": str(Path(mx.__file__).parent.parent), **more}
        command = [sys.executable, "-B", "-c", "import outer; print(outer.g(10))"]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        )
        return int(done.stdout), done.stderr

    return run


def test_edits_elsewhere_and_damage(run, tmp_path):
    assert run() == (21, _NOTICE)
    files = len(list(tmp_path.glob("__pycache__/*")))
    (tmp_path / "constants.py").write_text("SCALE = 2\nUNRELATED = 5\n")
    assert run() == (21, "")
    (tmp_path / "constants.py").write_text("SCALE = 3\n")
    assert run() == (31, _NOTICE)
    assert len(list(tmp_path.glob("__pycache__/*"))) == files
    for path in tmp_path.glob("__pycache__/*.nbc"):
        path.write_bytes(path.read_bytes()[:100])
    assert run() == (31, _NOTICE)


def test_nowhere_to_write(run, tmp_path):
    blocked = tmp_path / "__pycache__"
    blocked.touch()  # a file in the folder's place stops even root, whom permissions do not
    result, notice = run(HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert (result, notice.count("\n")) == (21, 1)
    assert "NUMBA_CACHE_DIR" in notice
