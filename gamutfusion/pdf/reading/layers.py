"""Which layers print, and so which content does. PDF calls a layer an optional content group."""

from collections.abc import Hashable

from pikepdf import Array, Dictionary, Name

from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import PdfObject, dictionaries, key_of, listed, part, text_of

# A reader may switch a layer by any of these uses.
_SWITCHES = ("/View", "/Print", "/Export", "/Zoom", "/Language", "/User")
# The most terms in one visibility expression.
_MAX_TERMS = 256


def set_for_printing(document: Document) -> bool:
    """Make each layer's printing state its only state. True if a reader may have shown any otherwise."""
    properties = part(document.pdf.Root, "/OCProperties")
    layers, usual = dictionaries(properties.get("/OCGs")), part(properties, "/D")
    off = _off_in_print(document)
    changed = off != _off_on_screen(layers, usual)
    for layer in layers:
        changed |= (Name.ON if key_of(layer) in off else Name.OFF) in (
            _state_for(layer, "View"),
            _state_for(layer, "Print"),
        )
    objects = [each for each in document.pdf.objects if isinstance(each, Dictionary)]
    # PDFium also switches a layer that the document does not list.
    for layer in (*layers, *(each for each in objects if each.get("/Type") == Name.OCG)):
        _drop(part(layer, "/Usage"), *_SWITCHES)
        _drop(layer, "/Intent")
    if not layers:
        return False
    # PDFium takes any configuration that states an intent in place of the usual one.
    for other in dictionaries(properties.get("/Configs")):
        _drop(other, "/Intent")
    _drop(usual, "/AS", "/BaseState", "/Intent", "/ON")
    usual.OFF = [layer for layer in layers if key_of(layer) in off]
    properties.OCGs, properties.D = layers, usual
    for each in objects:
        # PDFium ignores the policy for a layer that is not in an array.
        if each.get("/Type") == Name.OCMD and isinstance(each.get("/OCGs"), Dictionary):
            each.OCGs = [each.OCGs]
        if isinstance(each.get("/VE"), Array):
            # Some RIPs ignore an expression, and go by the older entries. So those must say the same.
            is_like_first = is_hidden(document, each) == (key_of(layers[0]) in off)
            each.OCGs, each.P = [layers[0]], Name.AllOn if is_like_first else Name.AllOff
    return changed


def is_hidden(document: Document, content_of: PdfObject) -> bool:
    """Whether the content of a layer, or of a membership dictionary, is left out in print."""
    if not isinstance(content_of, Dictionary):
        return False
    off = _off_in_print(document)
    if content_of.get("/Type") != Name.OCMD:
        return key_of(content_of) in off
    if isinstance(expression := content_of.get("/VE"), Array):
        return not _holds(expression, off)
    states = [key_of(each) not in off for each in dictionaries(content_of.get("/OCGs"))]
    policies = {"AllOn": all(states), "AnyOff": not all(states), "AllOff": not any(states)}
    return bool(states) and not policies.get(text_of(content_of.get("/P")), any(states))


def _holds(expression: PdfObject, off: set[Hashable]) -> bool:
    count = 0

    def holds(term: PdfObject) -> bool:
        nonlocal count
        if (count := count + 1) > _MAX_TERMS:
            raise Damaged("a rule for its layers holds itself, or is far too long")
        if not isinstance(term, Array):
            return key_of(term) not in off
        operator, *operands = listed(term) or [None]
        states = [holds(each) for each in operands if each is not None]
        return not states or {"Or": any(states), "Not": not states[0]}.get(text_of(operator), all(states))

    return holds(expression)


def _off_in_print(document: Document) -> set[Hashable]:
    if "layers off" not in document.known:
        properties = part(document.pdf.Root, "/OCProperties")
        layers, usual = dictionaries(properties.get("/OCGs")), part(properties, "/D")
        off = _off_on_screen(layers, usual)
        # By the standard, what a layer says of printing counts only if a rule names the layer.
        for rule in dictionaries(usual.get("/AS")):
            for layer in dictionaries(rule.get("/OCGs")) if rule.get("/Event") == Name.Print else ():
                if (state := _state_for(layer, "Print")) in (Name.ON, Name.OFF):
                    (off.add if state == Name.OFF else off.discard)(key_of(layer))
        document.known["layers off"] = off
    return document.known["layers off"]


def _off_on_screen(layers: list[PdfObject], usual: PdfObject) -> set[Hashable]:
    on, off = ({key_of(each) for each in listed(usual.get(key))} for key in ("/ON", "/OFF"))
    starts_off = usual.get("/BaseState") == Name.OFF
    return {key for key in map(key_of, layers) if key in off or (starts_off and key not in on)}


def _state_for(layer: PdfObject, use: str) -> PdfObject:
    return part(part(layer, "/Usage"), f"/{use}").get(f"/{use}State")


def _drop(dictionary: PdfObject, *keys: str) -> None:
    for key in keys:
        if key in dictionary:
            del dictionary[key]
