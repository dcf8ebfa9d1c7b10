"""Every example in the manual runs, and every link leads somewhere."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cvgen
from cvgen.core.registry import OPTIONS, TESTS
from tests.samples import ROOT
from tools import write_bibliography

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md")])


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def name(page):
    return str(page.relative_to(ROOT)) if isinstance(page, Path) else page


@pytest.mark.parametrize(
    ("page", "language"),
    [(page, language) for page in PAGES for language in ("python", "sh") if blocks(page, language)],
    ids=name,
)
def test_examples_run(page, language, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    script = "\n".join(blocks(page, language))
    command = (
        [sys.executable, "-c", script] if language == "python" else ["bash", "-euo", "pipefail", "-c", script]
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    finished = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr


def transcripts():
    for page in PAGES:
        for block in blocks(page, "console"):
            for command, printed in re.findall(r"^\$ cvgen (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                if printed:  # a command shown without output may be one that never ends
                    yield pytest.param(command, printed, id=f"{name(page)}: {command}")


@pytest.mark.parametrize(("command", "shown"), list(transcripts()))
def test_output_is_what_the_manual_shows(command, shown, cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    status, printed, _ = cli(*shlex.split(command))
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE  # long notes are folded in the manual
    assert status == 0 and doctest.OutputChecker().check_output(shown, printed, flags), printed


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_test_option_and_public_name_is_documented():
    options = (ROOT / "docs" / "options.md").read_text(encoding="utf-8")
    assert [word for word in (*TESTS, *OPTIONS) if f"`{word}`" not in options] == []
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    routines = {definition.function_name for definition in TESTS.values()}
    assert [word for word in set(cvgen.__all__) - routines - {"__version__"} if word not in manual] == []


def test_the_bibliography_is_the_registrys():
    assert write_bibliography.PAGE.read_text(encoding="utf-8") == write_bibliography.text(), (
        "run `make routines`"
    )


FILES = re.findall(
    r"^```csv\n(.*?)^```\n\n(It .*?)\.[ \n]",
    (ROOT / "docs" / "data-files.md").read_text(encoding="utf-8"),
    re.DOTALL | re.MULTILINE,
)


@pytest.mark.parametrize(("content", "claim"), FILES, ids=[claim for _, claim in FILES])
def test_each_sample_file_is_read_as_the_manual_says(content, claim):
    quoted = re.findall("`(.*?)`", claim)
    if "refused" in claim:
        with pytest.raises(cvgen.FileError, match=quoted[0]):
            cvgen.read_series(content.encode())
        return
    found = cvgen.read_series(content.encode())
    assert [series.name for series in found] == quoted or (len(found), quoted) == (1, [])
    assert {len(series) for series in found} == set(map(int, re.findall(r"\d+", claim.partition("with")[2])))
