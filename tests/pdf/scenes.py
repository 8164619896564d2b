"""Small pages, in inks, that between them use every rule of overprint and transparency."""

import numpy as np

from tests.pdf.test_colour import GLYPHS, TILE

BLEND_MODES = [
    *("Multiply", "Screen", "Overlay", "Darken", "Lighten", "ColorDodge", "ColorBurn", "HardLight"),
    *("SoftLight", "Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity"),
]
# Bands of process inks, of a spot ink, of both, and of paper, for the rest to lie across.
GROUND = ".8 .3 .1 .2 k 0 75 100 25 re f /Gold cs .6 scn 0 50 100 25 re f /Both cs .5 .7 scn 0 25 100 25 re f"
BAR, OTHER_BAR = "10 5 50 90 re", "40 5 50 90 re"
PAIR = f".2 .7 0 .4 k {BAR} f 0 .3 .9 0 k {OTHER_BAR} f"
LETTER = "BT /F 1 Tf 400 0 0 120 -20 8 Tm (H) Tj ET"


def separation(name):
    return f"[/Separation/{name}/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[0 .2 1 0]>>]"


def add_scene(maker, code):
    """A page with the ground, and `code` on top."""

    def inks(names):
        tints = maker.stream("{0 0}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1 0 1]")
        return f"[/DeviceN[{names}]/DeviceCMYK {tints}]"

    def group(content, entries="", resources=""):
        own = f"/ExtGState<</M<</BM/Multiply>>/O<</OP true/OPM 1>>/H<</ca .5>>>>{resources}"
        return maker.form(content, f"/Group<</S/Transparency{entries}>>/Resources<<{own}>>")

    def mask(kind, content, space, more=""):
        return f"<</SMask<</S/{kind}/G {group(content, f'/CS/{space}')}{more}>>>>"

    def ramp(space, start, end):
        function = f"<</FunctionType 2/Domain[0 1]/N 1/C0[{start}]/C1[{end}]>>"
        return f"<</ShadingType 2/ColorSpace {space}/Coords[10 0 90 0]/Function{function}>>"

    multiplied, veiled = f"/M gs {PAIR}", f"/H gs {PAIR}"
    greys = f"1 g {BAR} f .4 g {OTHER_BAR} f"
    inverse = "/TR<</FunctionType 2/Domain[0 1]/N 1/C0[1]/C1[0]>>"
    stencil = maker.stream(b"\x40\x80", "/Subtype/Image/ImageMask true/Width 2/Height 2")
    glyph = maker.stream("1 0 0 0 1 1 d1 0 0 1 1 re f")
    alpha = maker.image(np.uint8([[60, 200]]), space="/DeviceGray")
    pixels = np.uint8([[[0, 200, 0, 90], [30, 0, 250, 0]]])
    resources = {
        "ColorSpace": {
            **{name: separation(name) for name in ("Gold", "Silver", "All", "None", "Magenta")},
            "Both": inks("/Yellow/Gold"),
            "Half": inks("/None/Cyan"),
            "Tinted": "[/Pattern/DeviceCMYK]",
        },
        "ExtGState": {
            **{mode: f"<</BM/{mode}>>" for mode in BLEND_MODES},
            "Over0": "<</OP true/OPM 0>>",
            "Over1": "<</OP true/OPM 1>>",
            "Stroke": "<</OP true/op false/OPM 1>>",
            "Fill": "<</OP false/op true/OPM 1>>",
            "Half": "<</ca .5/CA .5>>",
            "Grey": mask("Luminosity", greys, "DeviceGray"),
            "Backdrop": mask("Luminosity", greys, "DeviceGray", f"/BC[.8]{inverse}"),
            "Inks": mask("Luminosity", f"0 0 0 1 k {BAR} f 0 0 0 .3 k {OTHER_BAR} f", "DeviceCMYK"),
            "Alpha": mask("Alpha", veiled, "DeviceCMYK"),
        },
        "XObject": {
            "Plain": group(PAIR),
            "Open": group(multiplied),
            "Isolated": group(multiplied, "/I true"),
            "Knockout": group(veiled, "/K true"),
            "Overprints": group(f"/O gs {PAIR}"),
            "Apart": group(f"/O gs {PAIR}", "/I true"),
            "InGrey": group(PAIR, "/I true/CS/DeviceGray"),
            "Form": maker.form(PAIR),
            "Image": maker.image(pixels, space="/DeviceCMYK"),
            "Masked": maker.image(pixels, f"/SMask {alpha}", "/DeviceCMYK"),
            "Tints": maker.image(np.uint8([[60, 200]]), space=separation("Silver")),
            "Greys": maker.image(np.uint8([[60, 200]]), space="/DeviceGray"),
            "Stencil": stencil,
        },
        "Shading": {
            "Inks": ramp("/DeviceCMYK", "0 0 0 0", "0 .6 0 .3"),
            "Spot": ramp(separation("Silver"), 0, 1),
        },
        "Pattern": {
            "Cells": maker.stream("0 1 0 0 k 0 0 5 10 re f", f"{TILE}/PaintType 1/Matrix[3 0 0 3 0 0]"),
            "Shape": maker.stream("0 0 5 10 re f", f"{TILE}/PaintType 2/Matrix[3 0 0 3 0 0]"),
            "Spot": f"<</PatternType 2/Shading{ramp(separation('Silver'), 0, 1)}>>",
        },
        "Font": {"F": maker.font(), "D": f"<<{GLYPHS}/CharProcs<</a {glyph}>>>>"},
    }
    words = f"{GROUND} {code}".split()
    listed = (
        f"/{kind}<<{' '.join(f'/{name} {each}' for name, each in named.items() if f'/{name}' in words)}>>"
        for kind, named in resources.items()
    )
    return maker.page(f"q {GROUND} Q {code}", "".join(listed), "/Group<</S/Transparency/CS/DeviceCMYK>>")


PLACED = "80 0 0 90 10 5 cm"
MARKS = {
    "inks": f"0 .7 0 .4 k {BAR} f",
    "no ink": f"0 0 0 0 k {BAR} f",
    "grey": f".3 g {BAR} f",
    "a spot ink": f"/Silver cs .8 scn {BAR} f /Gold cs .2 scn 70 5 20 90 re f",
    "one process ink": f"/Magenta cs .9 scn {BAR} f",
    "two inks": f"/Both cs 0 .3 scn {BAR} f",
    "All": f"/All cs .4 scn {BAR} f",
    "None": f"/None cs 1 scn {BAR} f /Half cs 1 .4 scn 70 5 20 90 re f",
    "text": f"0 0 0 1 k {LETTER}",
    "drawn glyphs": "0 0 .9 0 k BT /D 80 Tf 10 10 Td (a) Tj ET",
    "an image": f"{PLACED} /Image Do",
    "a spot image": f"{PLACED} /Tints Do",
    "a grey image": f"{PLACED} /Greys Do",
    "a stencil": f"0 0 0 .7 k {PLACED} /Stencil Do",
    "a gradient": "/Inks sh",
    "a spot gradient": f"/Pattern cs /Spot scn {BAR} f",
    "a pattern": f"/Pattern cs /Cells scn {BAR} f",
    "a tinted pattern": f"/Tinted cs 0 0 .8 0 /Shape scn {BAR} f",
    "a form": "/Form Do",
}
OUTLINED = "0 .7 0 0 k 0 0 0 .6 K 16 w 20 15 60 70 re B"
SCENES = {
    **{f"{name} that knocks out": code for name, code in MARKS.items()},
    **{
        f"{name} in overprint mode {mode}": f"/Over{mode} gs {code}"
        for name, code in MARKS.items()
        for mode in (0, 1)
    },
    "a stroke that overprints its fill": f"/Stroke gs {OUTLINED}",
    "a fill that overprints under its stroke": f"/Fill gs {OUTLINED}",
    "text that stops overprinting": "BT /F 140 Tf q /Over1 gs 0 0 0 1 k (I) Tj Q 0 1 0 0 k 50 0 Td (I) Tj ET",
    "overprint at half opacity": f"/Over1 gs /Half gs {PAIR}",
    **{mode: f"/{mode} gs .2 .7 .4 .3 k {BAR} f /Gold cs .3 scn 70 5 20 90 re f" for mode in BLEND_MODES},
    "half opacity": f"/Half gs {PAIR}",
    **{
        f"the group {name}": f"/{name} Do"
        for name in ("Open", "Isolated", "Knockout", "Overprints", "Apart", "InGrey")
    },
    **{
        f"the group {name} at half opacity": f"/Half gs /{name} Do"
        for name in ("Plain", "Open", "Isolated", "Overprints", "Form")
    },
    "a group that multiplies": "/Multiply gs /Plain Do",
    "a group that gives its hue": "/Hue gs /Plain Do",
    "a hue beside overprint": f"q /Over1 gs 0 .9 0 0 k {BAR} f Q /Hue gs 0 0 1 0 k {OTHER_BAR} f",
    **{
        f"the mask {name}": f"/{name} gs 0 .9 0 .5 k 0 0 100 100 re f"
        for name in ("Grey", "Backdrop", "Inks", "Alpha")
    },
    "an image with a mask": f"{PLACED} /Masked Do",
}
