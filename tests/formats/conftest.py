import pytest


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a scratch file, with line endings as given."""

    def write(content, name="case.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def customers(save):
    """The worked example of docs/model.md, with names."""
    return save("id,x,y,demand\ndepot,0,0,\nA,30,0,6\nB,30,40,5\n007,0,40,8\n", "customers.csv")
