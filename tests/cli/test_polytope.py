import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import monodromy_exact as mx
from monodromy_exact.cli import main
from tests.polytopes.strategies import box, cube_rows

SAMPLES = Path(__file__).parent.parent / "samples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    box((0, 1), (0, "1/3"), (0, 2)).write("box.ine")
    (box((0, 2)) | box((1, 3))).write("union.json")

    def run(words):
        return main(["polytope", *words.split()]), *capsys.readouterr()

    return run


def test_the_summary(run):
    code, out, err = run("box.ine --volume")
    assert (code, err) == (0, "")
    assert [" ".join(line.split()) for line in out.splitlines()] == [
        "variables x1, x2, x3",
        "dimension 3",
        "bounded yes",
        "vertices 8",
        "rays 0",
        "lines 0",
        "inequalities 6",
        "equalities 0",
        "volume 2/3 (about 0.6666666667)",
    ]


def test_the_summary_for_scripts_is_as_frozen(run):
    frozen = json.loads((SAMPLES / "polyhedron-summary-v1.json").read_text())
    assert json.loads(run("union.json --volume --json")[1]) == frozen


def test_a_projection_is_printed_or_saved(run):
    assert run("box.ine --project x3,x2 -o shadow.ext")[0] == 0
    assert run("box.ine --project x3,x2 --to ext")[1] == Path("shadow.ext").read_text()
    shadow = mx.read_polyhedron("shadow.ext")
    assert (shadow.variables, str(shadow.volume())) == (("x3", "x2"), "2/3")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("absent.ine", "cannot read absent.ine"),
        ("box.ine --project y", "unknown variable 'y'"),
        ("box.ine --limit vertices=4", "--limit vertices=N"),
        ("box.ine --limit vertices", "not like vertices=1000000"),
        ("box.ine --limit corners=4", "unknown limit"),
        ("box.ine -o box.txt", "end its name"),
        ("box.ine --to ext --volume", "prints only the set"),
        ("box.ine --to ext --json", "keep one"),
        ("union.json --to ine", "save a union as .json"),
    ],
)
def test_bad_input_gets_one_line(run, words, message):
    code, out, err = run(words)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_ctrl_c_ends_a_long_conversion(tmp_path):
    mx.Polyhedron.from_inequalities(cube_rows(22)).write(tmp_path / "cube.ine")
    command = [sys.executable, "-m", "monodromy_exact.cli", "polytope", tmp_path / "cube.ine"]
    with subprocess.Popen(
        [*command, "--limit", "vertices=5000000"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a runner may ignore it
    ) as process:
        assert "finding vertices" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
        assert process.stderr.read().endswith("interrupted\n")
