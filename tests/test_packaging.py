"""A wheel works outside the checkout, read-only, next to a user's own db.py and service.py."""

import os
import subprocess
import sys
import zipfile

from tests.samples import ROOT

SCRIPT = """
import os, sys
sys.path.insert(1, sys.argv[1])
import db, service, cvgen, cvgen_db, cvgen_migrations, cvgen_service.app
assert (db.MINE, service.MINE) == (True, True)
for package in (cvgen, cvgen_db, cvgen_service, cvgen_migrations):
    assert list(package.__path__)[0].startswith(sys.argv[1])
assert cvgen.distribution("adf", nobs=57).source == "surface"
assert cvgen.distribution("pp", nobs=12).source == "simulation"
assert (cvgen.simulate("kpss", nobs=20, replications=16) > 0).all()  # always compiled
y = [(7 * t * t) % 11 + t / 9 + (t * t * t) % 7 for t in range(57)]
assert "<svg" in cvgen.report(y, errors="gaussian").render("html")
from cvgen.cli import main
assert main(["verify", "--test", "adf", "--check", "mackinnon,published"]) == 0
"""


def test_the_wheel(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    site, home = tmp_path / "site", tmp_path / "home"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
        packages = {name.split("/")[0] for name in wheel.namelist() if ".dist-info" not in name}
    assert packages == {"cvgen", "cvgen_db", "cvgen_service", "cvgen_migrations"}
    installed = sorted(site.rglob("*"))

    home.mkdir()
    for module in ("db", "service"):
        (home / f"{module}.py").write_text("MINE = True\n")
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment |= {"CVGEN_CACHE_DIR": str(home / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    finished = subprocess.run(
        [sys.executable, "-c", SCRIPT, site], cwd=home, env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
    # Permissions do not bind root, so look for what was written instead.
    assert sorted(site.rglob("*")) == installed
    assert list((home / "cache" / "kernels").rglob("*.nbc"))
    assert "compiling" in finished.stderr
