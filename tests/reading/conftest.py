import pytest

from cvgen.core.errors import FileError
from cvgen.reading import read_series


@pytest.fixture
def read():
    """Read text or bytes that hold exactly one series."""

    def read(content, **options):
        (series,) = read_series(content.encode() if isinstance(content, str) else content, **options)
        return series

    return read


@pytest.fixture
def refusal(read):
    """The one-line message with which a file is refused."""

    def refusal(content, **options):
        with pytest.raises(FileError) as caught:
            read(content, **options)
        assert len(str(caught.value).splitlines()) == 1
        return str(caught.value)

    return refusal
