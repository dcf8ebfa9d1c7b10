"""An option that is added inside one family's folder reaches every surface."""

import os
import shutil
import subprocess
import sys

from tests.samples import ROOT

DECLARATION = """
from dataclasses import replace
from cvgen.core.options import Option

_PACE = Option("pace", "How fast", words=("slow", "brisk"), implied="slow")
DEFINITIONS = tuple(replace(test, options={"pace": "slow"}, declares=(_PACE,)) for test in DEFINITIONS)
"""
CHECKS = """
import cvgen
from cvgen.cli import main
from cvgen.families.validation import specify
from cvgen.engine.routine_calls import run
from cvgen.tables.cell_keys import family_of
from cvgen_service.listing import _describe
from cvgen_service.schema import answers, requests
from cvgen.core.registry import TESTS

y = [(7 * t * t) % 11 + (t * t * t) % 7 for t in range(57)]
result = run("kss", {"y": y, "pace": "slow"})
assert result.source != "simulation", "tables from before the option serve its implied value"
assert (result.pace, result.to_dict()["pace"], cvgen.adf(y).pace) == ("slow", "slow", None)
assert ["Pace", "slow"] in [line.split() for line in str(result).splitlines()]
assert answers.Result.model_validate(result.to_dict()).pace == "slow"
assert "pace=brisk" in family_of(specify("kss", {"nobs": 57, "pace": "brisk"})).name
assert requests.SERIES_TEST["properties"]["pace"]["enum"] == ["slow", "brisk"]
assert _describe(TESTS["kss"])["options"]["pace"]["choices"] == ("slow", "brisk")
assert main(["pvalue", "kss", "-3", "--nobs", "57", "--pace", "slow"]) == 0
assert main(["pvalue", "adf", "-3", "--nobs", "57", "--pace", "slow"]) == 2
"""


def test_one_declaration_is_enough(tmp_path):
    shutil.copytree(ROOT / "cvgen", tmp_path / "cvgen", ignore=shutil.ignore_patterns("*.sqlite"))
    with (tmp_path / "cvgen" / "families" / "unit_root" / "kss" / "definitions.py").open("a") as definitions:
        definitions.write(DECLARATION)
    environment = os.environ | {"CVGEN_DB": str(ROOT / "cvgen" / "data" / "tables.sqlite")}
    finished = subprocess.run(
        [sys.executable, "-c", CHECKS], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
