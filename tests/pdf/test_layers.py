"""Which content is on a layer that does not print, and what PDF/X asks of layers."""

import pikepdf
import pytest

from gamutfusion import preflight_pdf
from tests.pdf.making import codes_of
from tests.pdf.test_colour import TILE
from tests.support.outside import recent_ghostscript

RED = "1 0 0 rg 0 0 100 100 re f"


def with_layers(maker, usual="/OFF[{off}]", others=""):
    on, off = (maker.add(maker.parse(f"<</Type/OCG/Name({name})>>")) for name in ("On", "Off"))
    names = {"on": on, "off": off}
    maker.pdf.Root.OCProperties = maker.parse(f"<</OCGs[{on} {off}]/D<<{usual}>>{others}>>".format(**names))
    return names


def shows_rgb(maker):
    return "rgb_content" in codes_of(preflight_pdf(maker.saved()))


@pytest.mark.parametrize(
    "rule, prints",
    [
        ("/OCGs {off}", False),
        ("/OCGs[{on} {off}]", True),
        ("/OCGs[{on} {off}]/P/AllOn", False),
        ("/OCGs[{on} {off}]/P/AnyOff", True),
        ("/OCGs[{on} {off}]/P/AllOff", False),
        ("/OCGs[null]", True),
        ("/OCGs {off}/VE[/Not {off}]", True),
        ("/VE[/And {on}[/Or {off}[/Not {on}]]]", False),
    ],
)
def test_a_membership_dictionary_decides(rule, prints, maker):
    recent_ghostscript()
    membership = maker.add(maker.parse(f"<</Type/OCMD{rule.format(**with_layers(maker))}>>"))
    maker.page(f"/OC /L BDC {RED} EMC", f"/Properties<</L {membership}>>")
    assert shows_rgb(maker) == prints
    made = maker.converted(previews=False)
    assert made.cmyk().any() == prints and made.report.pdfx


@pytest.mark.parametrize(
    "code, prints",
    [
        ("/Hidden Do", False),
        ("/OC /Off BDC /Shown Do EMC", False),
        ("/OC /Off BDC /Shown Do EMC /Shown Do", True),
        (f"/OC /Off BDC /OC /On BDC {RED} EMC /Span BMC EMC {RED} EMC", False),
        (f"q /OC /Off BDC Q {RED} EMC", False),
        (f"/OC /Off BDC q EMC Q {RED}", True),
        ("/OC /Off BDC /Pattern cs /P scn 0 0 50 50 re f EMC", False),
        ("/Pattern cs /P scn /OC /Off BDC 0 0 50 50 re f EMC 0 0 50 50 re f", True),
    ],
)
def test_hidden_content_is_no_fault_but_is_converted(code, prints, maker):
    on, off = with_layers(maker).values()
    forms = f"/XObject<</Hidden {maker.form(RED, f'/OC {off}')}/Shown {maker.form(RED)}>>"
    pattern = maker.stream(RED, f"{TILE}/PaintType 1")
    maker.page(code, f"/Properties<</On {on}/Off {off}>>{forms}/Pattern<</P {pattern}>>")
    assert shows_rgb(maker) == prints
    with pikepdf.open(maker.converted(previews=False).path) as pdf:
        drawn = [each for each in pdf.objects if isinstance(each, pikepdf.Stream) and "/BBox" in each]
        code = b" ".join(each.read_bytes() for each in (pdf.pages[0].Contents, *drawn))
    assert b" k\n" in code and b" rg" not in code


def test_no_viewer_can_show_a_layer_otherwise_than_it_prints(maker):
    names = with_layers(maker, "/BaseState/OFF/ON[{off}]/AS[<</Event/Print/OCGs[{on} {off}]>>]")
    for name, printed, viewed in (("on", "ON", "OFF"), ("off", "OFF", "ON")):
        maker[names[name]].Usage = maker.parse(
            f"<</Print<</PrintState/{printed}>>/View<</ViewState/{viewed}>>>>"
        )
    made = maker.page("").converted(previews=False)
    with pikepdf.open(made.path) as pdf:
        assert [each.Name for each in pdf.Root.OCProperties.D.OFF] == ["Off"]
    assert b"State" not in made.objects() and made.codes == {"layer_state_changed"}


def test_configurations_get_names_of_their_own_and_list_every_layer(maker):
    with_layers(
        maker, "/Name()/Order[[(A label) {on}]]", "/Configs[<</Name(Layers)>><</Name(Layers 2)>><<>>]"
    )
    with pikepdf.open(maker.page("").converted(previews=False).path) as pdf:
        usual, others = pdf.Root.OCProperties.D, pdf.Root.OCProperties.Configs
        assert len({str(each.Name) for each in (usual, *others)} - {""}) == 4
        assert (len(usual.Order), usual.Order[1].Name) == (2, "Off")
