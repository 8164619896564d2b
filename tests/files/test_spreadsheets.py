"""Tables as people save them give the same values, or an error with the row and the cause."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamutfusion.errors import InputError
from gamutfusion.files.spreadsheets.table import read_table
from gamutfusion.vision.fixations import read_fixations

PLAIN = "observer,x,y,duration\nZoë,10.5,20,1200\nZoé,30.25,40,250\n"
GERMAN = PLAIN.replace(",", ";").replace(".", ",")
ROWS = PLAIN.partition("\n")[2]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
FORMS = [
    *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", " ", " , ")),
    *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", ",,\n", "\n\n,,,\n")),
    GERMAN,
    PLAIN + "Total,40.75,60,1450\n",
    "sep=;\n" + GERMAN,
    GERMAN.replace("1200", "1.200"),
    GERMAN.replace("1200", "1\u202f200,0"),
    GERMAN.replace("10,5", "10,500").replace("30,25", "30,250"),
    PLAIN.replace("1200", '"1,200"'),
    PLAIN.replace("1200", "1.2E+03"),
    PLAIN.replace("10.5", '"10,5"').replace("30.25", '"30,25"'),
    "Gaze study; x, y in pixels\n\n" + PLAIN + "# end\n",
    "Participant ID,Fixation X [px],FIX_Y,Duration (ms)\n" + ROWS,
    "subject,x_px,y_px,duration_ms\n" + ROWS,
    PLAIN.replace("\nZoé", "\nobserver,x,y,duration\nZoé"),
    ',note,y,duration,x,observer\n,"two\nlines, even",20,1200,10.5,a\n,,40,250,30.25,b',
]


@pytest.mark.parametrize("data", [*map(PLAIN.encode, ENCODINGS), *map(str.encode, FORMS)])
def test_every_form_gives_the_same_fixations(data):
    read = read_fixations(data)
    columns = [each.tolist() for each in (read.observer, read.x, read.y, read.duration)]
    assert columns == [[0, 1], [10.5, 30.25], [20, 40], [1200, 250]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no header"),
        (ROWS, "no header"),
        ("Title\n" + PLAIN.replace("duration", "time"), "Row 2 has no column `duration`"),
        ("observer,x,y,duration\n\n", "no rows"),
        ("observer,x,y,fix_x,duration\n1,2,3,4,5", "both `x` and `fix_x`"),
        ("\n" + PLAIN.replace("40", "forty"), "Row 4: `forty` in the column `y` is not a number"),
        (PLAIN.replace("40", "NaN"), "Row 3: `NaN`"),
        (PLAIN.replace("40", "1e999"), "Row 3: `1e999`"),
        (PLAIN.replace(",250", ""), "Row 3: the cell in the column `duration` is empty"),
        (PLAIN.replace("250", "-250"), "Row 3: `-250` .* negative"),
        (PLAIN.replace(".", ","), "Row 2 has more cells"),
        (PLAIN.replace(".", ",").replace("duration", "duration,,"), "Row 2 has more cells"),
        ("observer;x;y;duration\na;1.234;5;6", "Row 2: `1.234` .* may mean 1.234 or 1234"),
        ('observer,x,y,duration,note\na,1,2,3,"open\nb,4,5,6,shut\n', "Row 2 .* quotation mark"),
        ("PK\x03\x04", "Save the sheet as CSV"),
        ("\x01\x02\x00\x03 and more bytes", "not text"),
    ],
)
def test_a_refusal_names_the_row_and_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_fixations(text.encode())


def test_any_columns_can_be_asked_for():
    wanted = {"image": ["scene"], "a": [], "choice": [], "weight": []}
    table = read_table("Scene;A;choice\n\nCafé;sgck;tie\n".encode("cp1252"), wanted, optional=["weight"])
    assert (table.texts("image"), table.row_numbers, "weight" in table.columns) == (["Café"], [3], False)
    assert table.notices[0].code == "table_encoding_assumed"


@given(st.binary(max_size=40) | st.text('01,.;"e-\n\t', max_size=40).map(str.encode))
def test_nothing_but_an_input_error_escapes(tail):
    with contextlib.suppress(InputError):
        assert len(read_fixations(PLAIN.encode() + tail).x) >= 2
