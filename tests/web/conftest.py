import pytest

from support.server import serving


@pytest.fixture(scope="session")
def server():
    with serving("--max-body", 2, "--max-threads", 2, "--max-memory", 200) as running:
        yield running
