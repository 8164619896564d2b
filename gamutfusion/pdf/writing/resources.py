"""The resources of a rewritten stream. They hold only what it uses, so no old colour is left in them."""

import itertools
from collections.abc import Hashable

from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.objects import PdfObject, key_of


def listed_anew(holder: PdfObject, stem: str, resource: PdfObject) -> str:
    """Add a resource to a finished list, and return its name."""
    name = next(each for number in itertools.count(1) if (each := f"{stem}{number}") not in holder)
    holder[name] = resource
    return name


class Resources:
    def __init__(self) -> None:
        self.dictionary = Dictionary()
        self._names: dict[Hashable, PdfObject] = {}
        self._spare = (Name(f"/GF{number}") for number in itertools.count(1))

    def of_kind(self, kind: str) -> PdfObject:
        if kind not in self.dictionary:
            self.dictionary[kind] = Dictionary()
        return self.dictionary[kind]

    def name(self, kind: str, resource: PdfObject, old_name: PdfObject = None) -> PdfObject:
        """List a resource, under its old name if that is still free."""
        if (key := (kind, key_of(resource))) not in self._names:
            listed = self.of_kind(kind)
            name = old_name
            while name is None or name in listed:
                name = next(self._spare)
            listed[name], self._names[key] = resource, name
        return self._names[key]
