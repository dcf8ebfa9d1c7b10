"""How Sphinx builds the manual. Its directives are added here, so that the pages stay plain Markdown."""

from __future__ import annotations

from typing import Any

from pygments.lexers.special import TextLexer

import cvgen
from cvgen.core.registry import ROUTINES

project, release = "cvgen", cvgen.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title, html_show_copyright = "furo", "cvgen", False
myst_heading_anchors = 3
# Docstrings and pages mark code with single backticks.
default_role = "code"
autodoc_default_options = {
    "members": True,
    "member-order": "bysource",
    "inherited-members": "tuple, ValueError, Sequence",
}
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
napoleon_custom_sections = [("Further attributes of the result", "params_style")]
smartquotes = False

MENU = {
    "Start": "guide choosing",
    "Analyses": "data-files order breaks many-series report results power",
    "Tests": "options fitted-null tests/*",
    "Ways to run it": "library api command-line web-page http other-software operations platforms",
    "Trusting it": "accuracy size performance nelson-plosser papers smooth-breaks tables generating",
    "Reference": "architecture glossary bibliography",
}


def _menu() -> list[str]:
    return [
        "\n".join(["```{toctree}", f":caption: {caption}", ":glob:", ":hidden:", *pages.split(), "```"])
        for caption, pages in MENU.items()
    ]


def _reference() -> list[str]:
    routines = [routine.function_name for routine in ROUTINES.values()]
    others = [name for name in cvgen.__all__ if name not in routines and not name.startswith("_")]
    groups = (
        ("Analyses and look-ups", "autofunction", [name for name in others if name.islower()]),
        ("Tests", "autofunction", routines),
        ("Classes", "autoclass", [name for name in others if not name.islower()]),
    )
    return [
        "\n".join([f"## {title}", "```{eval-rst}", *(f".. {kind}:: cvgen.{name}" for name in names), "```"])
        for title, kind, names in groups
    ]


def _add_directives(app: Any, page: str, source: list[str]) -> None:
    added = _menu() if page == "index" else _reference() if page == "api" else []
    source[0] = "\n\n".join([source[0], *added])


def _as_plain_text(app: Any, kind: str, name: str, member: object, options: object, lines: list[str]) -> None:
    """In a docstring, bars mean an absolute value."""
    lines[:] = [line if line.startswith((">>>", "...")) else line.replace("|", "\\|") for line in lines]


def setup(app: Any) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("autodoc-process-docstring", _as_plain_text)
    app.connect("source-read", _add_directives)
