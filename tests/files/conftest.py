import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.errors import InputError
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.reader import read_picture


@pytest.fixture
def saved(tmp_path):
    """Puts bytes in a file whose name says nothing true about them."""

    def save(data):
        path = tmp_path / "upload.pdf"
        path.unlink(missing_ok=True)
        path.write_bytes(data)
        return path

    return save


@pytest.fixture
def read(saved):
    def read_bytes(data, page=None, name=None, **arguments):
        return read_picture(saved(data), ReadOptions(page=page, source_profile=name), **arguments)

    return read_bytes


@pytest.fixture
def refused(read):
    def check(data, code, words="", **arguments):
        with pytest.raises(InputError) as caught:
            read(data, **arguments)
        assert caught.value.code == code, caught.value.detail
        assert words in caught.value.detail

    return check


@pytest.fixture
def press():
    return builtin_profile("fogra39")
