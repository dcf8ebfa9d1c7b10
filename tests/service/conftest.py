import pytest

from tests.service.applications import application


@pytest.fixture(scope="session")
def http(tmp_path_factory):
    """The application with its default limits, answering from the tables alone."""
    with application(tmp_path_factory.mktemp("service"), simulate=False) as client:
        yield client
