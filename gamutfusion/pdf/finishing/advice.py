"""What a finding means to a customer, in plain words that name no option."""

from gamutfusion.pdf.report import Finding

_EXPORT = "Save the PDF again from your design program, and send the new file."
_CHECK = "Check the marked place in the picture of the page."
_ASK = "Ask the printer to look at it before it is printed."

# For each code: what is the matter, and what to do. A text in square brackets needs the finding's facts.
_WORDS: dict[str, tuple[str, str]] = {
    "annotation_merged": ("Stamps or filled-in fields will be printed", ""),
    "annotation_removed": (
        "A comment or a field will not be printed",
        "If it should be, make it part of the page.",
    ),
    "appearance_changed": ("Some colours will not print as you designed them", _CHECK),
    "bleed_added": (
        "We extended the edges by mirroring them, so that the cut leaves no white line",
        "Lettering near the edge was mirrored too, and may show at the cut. Move it inward, or approve it.",
    ),
    "blend_mode": ("A blending effect may print in other colours", _CHECK),
    "colour_not_converted": ("Some colours could not be prepared for the press", _EXPORT),
    "colour_space_assumed": ("The file does not say clearly what some colours are", _CHECK),
    "content_unreadable": ("A picture or a gradient in the file is damaged", _EXPORT),
    "deep_nesting": (
        "The page has very many groups within groups",
        "Ungroup the artwork, and save it again.",
    ),
    "external_content": ("Part of the page is in another file", "Save the PDF with everything included."),
    "file_repaired": ("The file was faulty, and we repaired it", "Check that nothing is missing."),
    "flattened": ("We prepared shadows and see-through areas to print as you designed them", ""),
    "font_faulty": ("There is a fault in a font[: {name}]", "Check its letters in the picture of the page."),
    "font_not_embedded": (
        "A font is missing from the file[: {name}]",
        "Save the PDF with all fonts included.",
    ),
    "font_substituted": (
        "A font was missing[ ({name})], so we used one very like it",
        "Check the text, or save the PDF with all fonts included.",
    ),
    "form_fields_redrawn": ("Filled-in fields were set anew", "Check their text, above all any accents."),
    "glyph_missing": ("Some letters are missing from a font[: {name}]", "Use a font that has them."),
    "gradient_approximated": ("A gradient may print a little softer", _CHECK),
    "hairline": (
        "A line is too thin to print well[: {value:g} pt]",
        "Make it thicker[, at least {limit:g} pt].",
    ),
    "ink_reduced": ("We lowered the amount of ink in the darkest places, so that it dries", ""),
    "interactive_content_removed": ("Links and buttons cannot be printed, and were removed", ""),
    "layer_state_changed": ("A layer prints otherwise than it shows on screen", _CHECK),
    "low_resolution": (
        "A picture will look blurred or blocky at this size[: it has {value:.0f} pixels per inch]",
        "Use a larger original[ that gives {limit:.0f} pixels per inch], or make the picture smaller.",
    ),
    "lzw_compression": ("A picture is stored in an outdated way", _EXPORT),
    "missing_bleed": (
        "Colour reaches the edge but not far enough past it, so the cut may leave a white line",
        "Extend the background past the edge[ by {limit:g} mm].",
    ),
    "missing_trim_box": ("The file does not say where the page is cut", "Save it for print, with bleed."),
    "not_flattened": ("Shadows or see-through areas may print wrongly", _ASK),
    "out_of_gamut": (
        "Some colours are brighter than ink can print",
        "Expect them to be duller than on screen.",
    ),
    "output_intent_changed": ("The file was made for other paper, and is now set for this one", ""),
    "outside_safe_margin": (
        "Text or a code is so near the edge that it may be cut off[: {value:g} mm]",
        "Move it inward[, at least {limit:g} mm from the edge].",
    ),
    "overlapping_ink": ("Colours print on top of each other here", "Turn off overprint for these objects."),
    "overprinting_white": ("Something white will vanish in print", "Turn off overprint for it."),
    "page_boxes_invalid": ("The file's page edges contradict each other", _EXPORT),
    "page_not_checked": ("The page is too complex for us to check", _ASK),
    "page_scaled": (
        "We resized your file to fit the product[, which cuts off {value:.0f}% of it]",
        "Check that nothing important is lost, or send a file with the product's proportions.",
    ),
    "picture_in_doubt": (
        "We had to guess how to read your picture, or could use only part of the file",
        "Check that the page shows all that you want, at the right size and in the right colours.",
    ),
    "plates_approximate": ("We cannot show exactly how a see-through effect will print", _ASK),
    "postscript_ignored": (
        "The page has outdated content that will not print",
        "Check that nothing is missing.",
    ),
    "preseparated": ("The page holds only one ink of your design", "Save the PDF with all colours together."),
    "registration_colour": ("An object has the colour meant for printer's marks", "Make it black instead."),
    "restrictions_removed": ("The file was protected", "Confirm that you may print it."),
    "rgb_content": (
        "The colours are for a screen, and must be converted for print",
        "The printer can do that.",
    ),
    "rich_black_type": ("Small black text is made of several inks, and may look blurred", "Use plain black."),
    "signature_removed": ("The digital signature was removed", "Keep your original as the signed copy."),
    "spot_colour": ("A special ink is used[: {name}]", "If you did not order it, use an ordinary colour."),
    "spot_converted": ("A special ink[ ({name})] is printed with ordinary inks", _CHECK),
    "spot_defined_twice": ("A special ink[ ({name})] has two different colours", "Give two inks two names."),
    "spots_alike": ("A special ink seems to be spelt in two ways[: {name}]", "Use one name for it."),
    "spots_merged": (
        "We took two names for the same special ink[: {name}]",
        "Confirm that one ink is meant.",
    ),
    "standard_changed": ("The file now follows another standard for print", _ASK),
    "standard_not_met": ("The file cannot be made to meet the printer's standard", _EXPORT),
    "technical_spot": ("There is a line for cutting, creasing or varnish[: {name}]", ""),
    "technical_spot_knocks_out": (
        "The cutting line would leave a white line[: {name}]",
        "Set it to overprint.",
    ),
    "tiny_type": (
        "Some text is too small to read[: {value:g} pt]",
        "Make it larger[, at least {limit:g} pt].",
    ),
    "total_ink": (
        "There is too much ink for the paper[: {value:.0f}%, where {limit:g}% can dry]",
        "Make the darkest colours lighter.",
    ),
    "transfer_function": ("A tone adjustment in the file was left out", _CHECK),
    "transparency": ("See-through objects may print in other colours", _CHECK),
    "trim_box_added": ("We marked where the page is cut", ""),
    "unused_font_not_embedded": (
        "The file names a font that it lacks[: {name}]",
        "Save it with all fonts included.",
    ),
    "wrong_page_count": ("The number of pages does not suit the product", "Add or remove pages."),
    "wrong_size": ("The page is not the size that was ordered", "Send a file of that size."),
}
# The finding's own text is plain already, and has the figures.
_WITH_DETAIL = ("wrong_page_count", "wrong_size")


def in_plain_words(finding: Finding) -> tuple[str, str]:
    """What is the matter, and what to do about it."""
    matter, advice = (_filled(each, finding) for each in _WORDS[finding.code])
    if finding.code in _WITH_DETAIL:
        advice = f"{finding.detail} {advice}"
    return f"{matter}.", advice if finding.severity != "info" else ""


def _filled(words: str, finding: Finding) -> str:
    start, _, rest = words.partition("[")
    optional, _, end = rest.partition("]")
    facts = {name: value for name, value in dict(finding).items() if value is not None}
    is_known = all(name in facts for name in ("name", "value", "limit") if "{" + name in optional)
    return start + (optional.format(**facts) if is_known else "") + end
