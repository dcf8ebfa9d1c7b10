import json
import subprocess
import sys

import pytest

import cvgen


def test_json_is_the_librarys_result(cli):
    flags = "--nobs 57 --ar 0.8:1:0.1 --error-ma -0.5,0 --wave 1,3,5 --wave 2,0,1 --replications 500 --seed 4"
    status, out, _ = cli("power", "adf,pp", *flags.split(), "--json")
    expected = cvgen.power(
        ["adf", "pp"], nobs=57, ar=[0.8, 0.9, 1], error_ma=[-0.5, 0], wave=[(1, 3, 5), (2, 0, 1)],
        replications=500, seed=4,
    )  # fmt: skip
    assert (status, json.loads(out)) == (0, expected.to_dict())


def test_a_table_and_a_plot(cli, tmp_path):
    plot = tmp_path / "power.svg"
    status, out, _ = cli("power", "kpss", "--nobs", 57, "--ar", "0,0.5", "--format", "csv", "--plot", plot)
    assert status == 0
    assert out.splitlines()[2].startswith("kpss,57,c,0,0.5,0.05,")
    assert "<svg" in plot.read_text(encoding="utf-8")


def test_a_target_gives_the_librarys_length(cli):
    status, out, _ = cli("power", "adf", "--ar", 0.4, "--target", 0.8, "--json")
    assert (status, json.loads(out)) == (0, cvgen.required_length("adf", ar=0.4, power=0.8).to_dict())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--ar 0.9", "nobs is required"),
        ("--nobs 57 --ar 1:0:0.1", "first:last:step"),
        ("--nobs 57 --ar 0:1:0", "first:last:step"),
        ("--nobs 57 --ar 0:1e300:1e-300", "first:last:step"),
        ("--nobs 57 --ar 0.9,,1", "single commas"),
        ("--nobs 57 --wave 1,3", "three numbers"),
        ("--nobs 57 --max-nobs 100", "only with --target"),
        ("--nobs 57 --x ar", "only with --plot"),
        ("--nobs 57 --plot power.png", "no curve"),
        ("--nobs 57 --ar 0.9,1 --plot power.doc", ".png"),
        ("--nobs 57 --ar 0.9,1 --plot missing/power.png", "folder that exists"),
        ("--nobs 57 --ar 0.9,1 --plot power.png --x slope", "one of ar"),
        ("--ar 0.99 --target 0.8 --max-nobs 20", "no length up to 20"),
    ],
)
def test_bad_input_is_one_line_and_no_output(cli, flags, message):
    status, out, err = cli("power", "adf", *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_plot_without_matplotlib_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = cli("power", "adf", "--nobs", 57, "--ar", "0.9,1", "--plot", "power.png")
    assert status == 2
    assert ".[plots]" in err


def test_registering_the_command_loads_nothing_slow():
    code = "import sys, cvgen.cli.power; print({'numba', 'matplotlib', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
