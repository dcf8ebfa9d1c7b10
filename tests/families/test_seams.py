"""A new option, and a whole new family, reach every surface from one folder."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.samples import ROOT

# `period` is also the name of one of HEGY's options, which must not matter.
NEW_OPTION = """
from dataclasses import replace
from cvgen.core.options import Option

_PACE = Option("period", "How fast", words=("slow", "brisk"), implied="slow", title="Pace")
DEFINITIONS = tuple(
    replace(test, arguments=replace(test.arguments, options={"period": "slow"}, declares=(_PACE,)))
    for test in DEFINITIONS
)
"""
TOY = {
    "__init__.py": '"""A toy."""',
    "definitions.py": """
import numpy as np
from cvgen.core.definition import About, Arguments, Cost, Definition, Procedure, Statistic
from cvgen.core.options import ALPHA
from cvgen.core.outcome import Outcome
from cvgen.families.standard_plan import NO_TABLES

ABOUT = About("The range over the root of the summed squared changes.", ())
RANGE = Definition(
    id="toy-range", title="Range", about=ABOUT, tail="low",
    null_hypothesis="it wanders", alternative="it stays",
    arguments=Arguments(trends=("c",), lag_rules=(), series_defaults={}),
    statistic=Statistic(
        compute=lambda y, spec: Outcome(float(np.ptp(y) / np.linalg.norm(np.diff(y))), len(y)),
        freedom=lambda spec, lags: spec.length - 2,
    ),
    cost=Cost(weight=lambda spec: 1e4, patience=lambda spec: 0.01),
    tables=NO_TABLES,
)
TOY = Procedure(id="toy", title="Toy", about=ABOUT, tests=("toy-range", "adf"), options={"alpha": ALPHA})
DEFINITIONS = (TOY, RANGE)
""",
    "kernel.py": """
import numpy as np

def prepare(specs):
    def run(series, out):
        out[:] = np.ptp(series, axis=1) / np.linalg.norm(np.diff(series, axis=1), axis=1)
    return run
""",
    "procedure.py": """
from dataclasses import dataclass
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit
from cvgen.results.result import statistics_table

@dataclass(repr=False)
class Votes(Exhibited):
    results: list
    votes: int

    def conclusion(self):
        return f"{self.votes} votes"

    def to_dict(self):
        return {"votes": self.votes}

    def _exhibit(self):
        table = statistics_table((result.test, result) for result in self.results)
        return Exhibit(title="Votes", table=table, conclusion=self.conclusion())

def vote(runner, test, data, options) -> Votes:
    results = [runner.run(each, data, {}) for each in ("toy-range", "adf")]
    return Votes(results, sum(result.pvalue <= float(options.get("alpha") or 0.05) for result in results))

PROCEDURES = {"toy": vote}
""",
}
PREAMBLE = """
import contextlib, io, numpy, time, cvgen
from fastapi.testclient import TestClient
from cvgen.cli import main
from cvgen.core.registry import TESTS
from cvgen.engine.routine_calls import run
from cvgen.families.validation import specify
from cvgen.tables.cell_keys import family_of
from cvgen_service.app import create_app
from cvgen_service.schema import requests

y = numpy.random.default_rng(0).standard_normal(57).tolist()
open("y.csv", "w").write("\\n".join(["y", *map(str, y)]))

def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(list(arguments)) == 0
    return output.getvalue()
"""
CHECKS = {
    "option": """
result = run("kss", {"y": y, "period": "slow"})
assert result.source != "simulation", "tables from before the option serve its implied value"
assert (result.period, result.to_dict()["period"]) == ("slow", "slow")
assert ["Pace", "slow"] in [line.split() for line in str(result).splitlines()]
assert "period=brisk" in family_of(specify("kss", {"nobs": 57, "period": "brisk"})).name
assert "brisk" in str(requests.SERIES_TEST["properties"]["period"])
assert '"period": "slow"' in printed("pvalue", "kss", "-3", "--nobs", "57", "--period", "slow", "--json")
assert main(["pvalue", "adf", "-3", "--nobs", "57", "--period", "slow"]) == 2
""",
    "family": """
assert cvgen.toy(y).votes == 2 and cvgen.toy(numpy.cumsum(y), alpha=0.001).votes == 0
assert cvgen.toy_range(y, errors="fitted", replications=99).errors == "fitted"
assert 0 < cvgen.pvalue("TOY-Range", 1.0, nobs=57) < 1
assert "toy-range" in printed("tests") and "2 votes" in printed("test", "toy", "y.csv")
assert "toy-range" in printed("test", "toy", "y.csv", "--format", "latex")
with TestClient(create_app()) as http:
    assert "toy" in [one["id"] for one in http.get("/v1/tests").json()["procedures"]]
    reply = http.post("/v1/tests/toy", json={"series": y})
    while reply.status_code == 202:
        time.sleep(0.2)
        reply = http.get(reply.headers["location"])
    assert reply.json() == {"votes": 2}
""",
}


@pytest.mark.parametrize("added", CHECKS)
def test_one_folder_is_enough(added, tmp_path):
    for folder in ("cvgen", "tools"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    topic = tmp_path / "cvgen" / "families" / "unit_root"

    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    }

    def python(*arguments):
        command = [sys.executable, *arguments]
        finished = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert finished.returncode == 0, finished.stderr

    if added == "option":
        with (topic / "kss" / "definitions.py").open("a") as definitions:
            definitions.write(NEW_OPTION)
    else:
        (topic / "toy").mkdir()
        for name, source in TOY.items():
            (topic / "toy" / name).write_text(source)
        python("-m", "tools.write_routines", "toy")
    python("-c", PREAMBLE + CHECKS[added])
