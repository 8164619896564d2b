"""Each public Python name, from its signature and its docstring."""

import ast
import inspect
import re
import textwrap
from typing import Any

import gamutfusion
from api_spec.manual.markdown import literals, paragraphs, table


def every_name() -> str:
    parts = []
    names = gamutfusion.__all__  # type: ignore[attr-defined]
    for name in sorted(names, key=lambda name: (name[0].isupper(), name)):
        public = getattr(gamutfusion, name)
        parts.append(_described(name, public))
        for member in vars(public) if inspect.isclass(public) else ():
            # A method is public if its docstring gives an example.
            if inspect.isroutine(method := getattr(public, member, None)) and ">>>" in (method.__doc__ or ""):
                parts.append(_described(f"{name}.{member}", method))
    return paragraphs(*parts)


def _described(name: str, public: Any) -> str:
    summary, *rest = re.split(r"\n(\w+)\n-+\n", inspect.getdoc(public) or "")
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    parameters = re.findall(r"^(\S.*)\n((?: +.*\n)+)", sections["Parameters"], re.M)
    return paragraphs(
        f"### {name}",
        "" if inspect.isclass(public) else f"`{name}{_signature(public)}`",
        summary.strip(),
        table(("Parameter", "Meaning"), [(literals(names.split(", ")), text) for names, text in parameters]),
        f"**Returns:** {sections['Returns'].strip()}" if "Returns" in sections else "",
        f"```pycon\n{sections['Examples'].strip()}\n```",
    )


def _signature(function: Any) -> str:
    """As the source has it, since `inspect.signature` would spell out every type alias."""
    [node] = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    assert isinstance(node, ast.FunctionDef) and node.returns
    parameters = re.sub(r"^(self|cls), ", "", ast.unparse(node.args)).replace("=", " = ")
    return f"({parameters}) -> {ast.unparse(node.returns)}"
