import pytest

from cvgen.cli import main
from tests.tables.generation.commands import SLOW, contents


@pytest.fixture(scope="session")
def uninterrupted(tmp_path_factory):
    path = tmp_path_factory.mktemp("whole") / "tables.sqlite"
    assert main(["generate", "--db", str(path), *map(str, SLOW)]) == 0
    return contents(path)
