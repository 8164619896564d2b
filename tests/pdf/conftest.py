import pytest

from tests.pdf.making import SAMPLES, Converted, Maker


@pytest.fixture
def maker(tmp_path):
    return Maker(tmp_path)


@pytest.fixture
def sample(tmp_path):
    return lambda name, **options: Converted(SAMPLES / f"{name}.pdf", tmp_path, previews=False, **options)
