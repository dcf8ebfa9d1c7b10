"""The OpenAPI document is true: of generated requests, and of every test's real answers."""

import json
import re
import subprocess
import sys

from cvgen.core.registry import OPTIONS, TESTS
from cvgen.families.rows import ROW_OPTIONS
from cvgen_service.settings import Settings, variable_of
from tests.samples import ROOT
from tests.service.servers import running_server

# Not whether the schema's every request is accepted: no schema can say which lags a length allows.
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance,unsupported_method"
)


def test_generated_requests_get_no_500_and_no_reply_outside_the_schema(tmp_path):
    with running_server(tmp_path, "--no-simulate", access_log=False) as server:
        options = f"--checks {CHECKS} --seed 1 --max-examples 15 --phases examples,fuzzing --workers 1"
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        run = subprocess.run([*command, *options.split()], cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout + run.stderr
        assert int(re.search(r"(\d+) generated", run.stdout)[1]) > 100
        assert [entry for entry in server.log() if entry["level"] == "error"] == []


def test_parameters_follow_the_registry(http):
    listed = http.get("/openapi.json").json()["paths"]["/v1/pvalue"]["get"]["parameters"]
    schemas = {entry["name"]: entry["schema"] for entry in listed}
    delivery = ("simulate", "format", "wait", "error_status")
    assert set(schemas) == {"test", "statistic", "statistics", *OPTIONS, *ROW_OPTIONS, *delivery}
    assert schemas["test"]["enum"] == list(TESTS)


def test_the_docs_page_loads_only_from_this_server(http):
    page = http.get("/docs").text
    assert "//" not in page and '"validatorUrl": null' in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert assets and all(http.get(asset).status_code == 200 for asset in assets)


def test_every_route_and_setting_is_in_the_manual(http):
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("http.md", "operations.md"))
    assert [path for path in http.get("/openapi.json").json()["paths"] if path not in manual] == []
    for name, field in Settings.model_fields.items():
        (row,) = re.findall(rf"^\| `{variable_of(name)}`.*", manual, re.MULTILINE)
        if isinstance(field.default, int | float):
            assert f"| {json.dumps(field.default)} " in row.replace(",", "")
