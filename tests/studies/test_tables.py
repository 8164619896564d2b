"""A study's tables as people save them, and what is refused."""

import pytest

from gamutfusion.errors import InputError
from tests.studies.common import analysed
from tests.support.artwork import codes

CHOICES = "image,a,b,choice\nCafé,x,y,a\nCafé,y,z,b\nSea,x,z,tie\nSea,z,x,b\n"
SCORES = "image,stimulus,ssim\nCafé,x,0.9\nCafé,y,0.125\nCafé,z,0.5\nSea,x,0.7\nSea,z,0.8\n"


@pytest.mark.parametrize(
    "choices",
    [
        ("Blind test\r\n\r\n" + CHOICES.replace(",", ";").replace("\n", "\r\n;;;\r\n")).encode("cp1252"),
        CHOICES.replace("image,a,b,choice", "Scene,Condition A,Condition_B,Winner")
        .replace(",", "\t")
        .encode("utf-16"),
        "n,image,left,right,choice\n1,Café,x,y,Left\n1,Café,y,z, B\n2,Sea,x,z,=\n2,Sea,z,x,RIGHT".encode(),
        "image,a,b,choice\nCafé,x,y,x\nCafé,y,z,z\nSea,x,z,tie\nSea,z,x,x\nSea,x,x,x\n".encode(),
    ],
    ids=["semicolons", "other headers", "other words", "the winner's name"],
)
def test_other_spellings_give_the_same_report(choices):
    scores = SCORES.replace(",", ";").replace(".", ",").replace("image;stimulus;ssim", "Picture;Method;SSIM")
    assert analysed(choices, scores.encode()).report == analysed(CHOICES.encode(), SCORES.encode()).report


def test_stimuli_that_are_called_a_and_b():
    by_name = analysed(b"a,b,choice\nB,A,A\nB,C,B\nC,A,A\nC,B,B\nC,B,C\n")
    assert list(by_name.report.scale) == ["A", "B", "C"]
    by_side = analysed(b"a,b,choice\nb,a,a\n")
    assert (list(by_side.report.scale), codes(by_side)[0]) == (["b", "a"], "choices_ambiguous")


def test_a_stimulus_called_average_is_not_taken_for_a_summary():
    found = analysed(b"a,b,choice\ndwt,average,a\naverage,dwt,b\naverage,dwt,a\nTotal,,3\n")
    assert (found.report.counts.choices, codes(found).count("table_summary_ignored")) == (3, 1)


def test_names_that_differ_only_in_case_get_a_warning():
    assert "names_alike" in codes(analysed(b"a,b,choice\nsgck,x,a\nSGCK,x,a\n"))


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"rows": "a,b,choice\nx,y,a\n\nx,y,1\n"},
            "Row 4: `1` in the column `choice` is not `a`, `b` or `tie`",
        ),
        ({"rows": "a,b,choice\nx,,a\n"}, "Row 2: the cell in the column `b` is empty"),
        ({"rows": "a,b\nx,y\n"}, "Row 1 has no column `choice`"),
        ({"rows": "a,b,choice\nx,x,a\n"}, "two different stimuli"),
        ({"rows": "a,b,choice,count\nx,y,a,0.5\n"}, "Row 2: `0.5` .* whole number"),
        ({"rows": "a,b,choice,count\nx,y,a,1e18\n"}, "more than 200,000 choices"),
        ({"rows": "a,b,choice\n" + "".join(f"x,{n},a\n" for n in range(300))}, "301 stimuli"),
        ({"scores": SCORES + "Sea,x,0.1\n"}, "Row 7: `x` .* is also in row 5"),
        ({"scores": SCORES.replace("0.5", "half")}, "Row 4: `half` .* not a number"),
        ({"scores": SCORES.upper()}, "none for `x` on the image `Café`"),
        ({"scores": "stimulus\nx\n"}, "a column for each metric"),
        ({"scores": "stimulus,ssim,SSIM\nx,1,1\n"}, "Two columns are the metric `ssim`"),
        ({"levels": "stimulus,size\nx,s\ny,l\n"}, "no row for `z`"),
    ],
)
def test_a_refusal_gives_the_row_and_the_cause(tables, cause):
    with pytest.raises(InputError, match=cause):
        analysed(**{name: text.encode() for name, text in ({"rows": CHOICES} | tables).items()})
