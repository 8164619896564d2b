import pytest

from gamutfusion.studies.checks import read_study
from gamutfusion.studies.options import StudyOptions


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["глянец", "шелк"]),
        ("gbk", ["光面", "哑光"]),
        ("cp932", ["光沢", "マット"]),
        ("cp949", ["유광", "무광"]),
    ],
)
def test_names_are_read_as_written(tmp_path, encoding, names):
    path = tmp_path / "choices.csv"
    path.write_text("a,b,choice\n{0},{1},a\n{0},{1},b\n".format(*names), encoding)
    choices, _, _ = read_study(path, StudyOptions(encoding=encoding), scores=None, levels=None)
    assert set(choices.stimuli) == set(names)
