"""Print pip constraints that hold each dependency at the lowest version that pyproject.toml allows."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path

# A name, any extras, and the lower bound.
_REQUIREMENT = re.compile(r"([\w.-]+)(?:\[.*\])?>=([\w.]+)")


def constraints() -> list[str]:
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (
        group for name, group in project["optional-dependencies"].items() if name not in ("dev", "docs")
    )
    requirements = [requirement for group in (project["dependencies"], *extras) for requirement in group]
    return sorted({f"{found[1]}=={found[2]}" for found in map(_REQUIREMENT.match, requirements) if found})


if __name__ == "__main__":
    print(*constraints(), sep="\n")
