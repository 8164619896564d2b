import pytest

from tests.pdf.making import Maker


@pytest.fixture
def maker(tmp_path):
    return Maker(tmp_path)
