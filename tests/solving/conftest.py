from concurrent.futures import ThreadPoolExecutor

import pytest


@pytest.fixture
def threads():
    """They stand in for processes where they can."""
    with ThreadPoolExecutor(2) as executor:
        yield executor
