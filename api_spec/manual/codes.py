"""The tables of errors, warnings and findings.

The source decides which rows there are. Their words are written on the page, and kept. A new code gets an
empty row, which a test refuses.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from api_spec.manual.markdown import literal, rows_of, table
from gamutfusion.errors import InputError
from gamutfusion.pdf.findings import AGAINST_PDFX, SEVERITIES
from gamutfusion_service.api.errors import _CODES
from gamutfusion_service.api.faults import FAULTS
from gamutfusion_worker.jobs.problems import TryLater, explain

_ROOT = Path(__file__).parents[2]

# Each call that gives out a code, and the place of that argument.
_CALLS = {"InputError": 0, "TryLater": 0, "Notice": 0, "problem": 1, "failure": 1, "_skipped": 1}
# In place of an HTTP status.
_WARNING, _LOCAL = "warning", "none"
# The library raises these, but no request can lead to them.
_NOT_OVER_HTTP = {
    "array_invalid",
    "invalid_output",
    "invalid_setting",
    "jpeg_too_large",
    "no_embedded_redis",
    "option_needs_file",
    "unknown_metric",
}
# A job delivers these errors as warnings.
_DOWNGRADED = {"jpeg_too_large"}

# A code, and its HTTP status or what stands in its place.
Use = tuple[str, str]


def errors(earlier: str) -> str:
    statuses = {code: ", ".join(sorted(found - {_WARNING})) for code, found in _uses().items()}
    rows = sorted((status, code) for code, status in statuses.items() if status)
    return _with_words(earlier, ["Status"], [], {code: [status] for status, code in rows})


def warnings(earlier: str) -> str:
    found = [code for code, uses in sorted(_uses().items()) if _WARNING in uses or code in _DOWNGRADED]
    return _with_words(earlier, [], [], {code: [] for code in found})


def findings(earlier: str) -> str:
    rows = {
        code: [severity + " †" * (code in AGAINST_PDFX)]
        for severity, codes in SEVERITIES.items()
        for code in codes
    }
    return _with_words(earlier, ["Severity"], ["From"], rows)


def _with_words(
    earlier: str, generated: Sequence[str], written: Sequence[str], rows: Mapping[str, list[str]]
) -> str:
    written = [*written, "Meaning", "What to do"]
    words = {row[0]: row[-len(written) :] for row in rows_of(earlier)}
    return table(
        ["Code", *generated, *written],
        [
            [literal(code), *cells, *words.get(literal(code), [""] * len(written))]
            for code, cells in rows.items()
        ],
    )


@cache
def _uses() -> dict[str, set[str]]:
    found = defaultdict(set)
    for package in ("gamutfusion", "worker", "service"):
        for path in (_ROOT / package).rglob("*.py"):
            for code, status in codes_in(
                path.relative_to(_ROOT).as_posix(), path.read_text(encoding="utf-8")
            ):
                found[code].add(status)
    # An error that both the service and the command line give goes by its status.
    return {code: uses - {_LOCAL} if uses - {_LOCAL, _WARNING} else uses for code, uses in found.items()}


def codes_in(path: str, source: str) -> Iterator[Use]:
    """Every code that one module gives out. One that cannot be read from the source is an error."""
    for statement in ast.parse(source).body:
        # Its callers name the code.
        if isinstance(statement, ast.FunctionDef) and statement.name in _CALLS:
            continue
        for call in ast.walk(statement):
            if (
                not isinstance(call, ast.Call)
                or (name := ast.unparse(call.func).split(".")[-1]) not in _CALLS
            ):
                continue
            named = [each.value for each in call.keywords if each.arg == "code"]
            match (named or call.args[_CALLS[name] :])[:1]:
                case [ast.Constant(str(code))] if name == "problem":
                    yield code, ast.unparse(call.args[0])
                case [ast.Constant(str(code))]:
                    yield code, _status(path, name, code)
                case [ast.Attribute(attr="code")]:
                    pass  # It hands on a code from elsewhere.
                case _:
                    yield from _computed(path, source)


def _status(path: str, call: str, code: str) -> str:
    if call == "Notice":
        return _WARNING
    if "/cli/" in path or code in _NOT_OVER_HTTP:
        return _LOCAL
    return str(explain(TryLater(code, "", 0) if call == "TryLater" else InputError(code, "")).status)


def _computed(path: str, source: str) -> list[Use]:
    """The codes of the few modules that look theirs up, or put them together."""
    match path.split("/")[-2:]:
        case ["files", "jpeg_writer.py"]:
            return [(code, _WARNING) for code in re.findall(r'"(jpeg_\w+)": ', source)]
        case ["batch", "runner.py"]:
            return [(code, _LOCAL) for code in re.findall(r'code, detail = "(\w+)"', source)]
        case ["kinds", "validation.py"]:
            return [
                (f"{fault}_{noun}", "422")
                for fault in ("unknown", "invalid")
                for noun in ("option", "parameter")
            ]
        case ["api", "errors.py"]:
            return [("http_error", "any"), *((code, str(status)) for status, code in _CODES.items())]
        case ["api", "health.py"]:
            return [(code, "503") for code, _ in FAULTS.values()]
        case ["api", "openapi.py"]:
            return []  # Its examples only repeat other modules' codes.
    raise ValueError(f"{path} computes a code. Write it out in the call, or list it in {__name__}.")
