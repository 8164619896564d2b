"""The resources of a rewritten stream. They hold only what it uses, so no old colour is left in them."""

import itertools
from collections.abc import Hashable, Iterator

from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.objects import PdfObject, key_of


def listed_anew(holder: PdfObject, stem: str, resource: PdfObject) -> str:
    """Add a resource to a finished list, and return its name."""
    return str(_listed(holder, _numbered(stem), resource))


def _numbered(stem: str) -> Iterator[PdfObject]:
    return (Name(f"{stem}{number}") for number in itertools.count(1))


def _listed(holder: PdfObject, names: Iterator[PdfObject], resource: PdfObject) -> PdfObject:
    holder[name := next(each for each in names if each not in holder)] = resource
    return name


class Resources:
    def __init__(self) -> None:
        self.dictionary = Dictionary()
        self._names: dict[Hashable, PdfObject] = {}
        self._spare = _numbered("/GF")

    def of_kind(self, kind: str) -> PdfObject:
        if kind not in self.dictionary:
            self.dictionary[kind] = Dictionary()
        return self.dictionary[kind]

    def name(self, kind: str, resource: PdfObject, old_name: PdfObject = None) -> PdfObject:
        """List a resource, under its old name if that is still free."""
        if (key := (kind, key_of(resource))) not in self._names:
            names = itertools.chain([] if old_name is None else [old_name], self._spare)
            self._names[key] = _listed(self.of_kind(kind), names, resource)
        return self._names[key]
