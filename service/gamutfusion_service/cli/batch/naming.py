"""Give each picture or PDF of a conversion a press file of its own."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from gamutfusion.errors import InputError
from gamutfusion_service.cli.batch.folders import FileKind, files_in, folded
from gamutfusion_service.cli.batch.tasks import Plan, Task, failure


def plan_conversions(inputs: Sequence[Path], output: str, previews: Path | None, kind: FileKind) -> Plan:
    """Plan the jobs for an output that is either one press file or a folder."""
    path, is_batch = Path(output), len(inputs) > 1 or inputs[0].is_dir()
    is_file = path.suffix.lower() in kind.outputs
    if not output:
        raise InputError("invalid_output", "--output is empty.")
    if path.is_dir() or output.endswith(("/", os.sep)) or (is_batch and not is_file):
        if path.is_file():
            raise InputError("invalid_output", f"{path} is a file. Name a folder for the output.")
        return _into_folder(inputs, path, previews, kind)
    if is_batch:
        raise InputError(
            "invalid_output", f"{path} can hold only one {kind.noun}. Name a folder for the output."
        )
    if not is_file:
        raise InputError(
            "invalid_output", f"End {path} in {kind.outputs[0]}, or in / if it is to be a folder."
        )
    if not path.parent.is_dir():
        raise InputError("invalid_output", f"{path} cannot be written: there is no folder {path.parent}.")
    return [Task(inputs[0], {kind.field: inputs}, path, previews)]


def _into_folder(inputs: Sequence[Path], output: Path, previews: Path | None, kind: FileKind) -> Plan:
    """Plan a job for each file, keeping subfolders.

    `a.jpg` becomes `a.tif`, or `a.jpg.tif` if there is also an `a.png`.
    """
    plan: Plan = []
    names: dict[Path, Path] = {}
    for given in inputs:
        if not given.is_dir():
            names.setdefault(given, Path(given.name))
            continue
        pictures, others = files_in(given, kind, without=[output, previews])
        prefix = Path(given.resolve().name if len(inputs) > 1 else "")
        names |= {picture: prefix / picture.relative_to(given) for picture in pictures}
        plan += others

    stems = Counter(folded(name.with_suffix("")) for name in names.values())
    for picture, name in names.items():
        if stems[folded(name.with_suffix(""))] == 1:
            names[picture] = name.with_suffix("")
    _keep_apart(names, output)

    uses = Counter(map(folded, names.values()))
    for picture, name in names.items():
        target = output / f"{name}{kind.outputs[0]}"
        if uses[folded(name)] > 1:
            detail = f"Another {kind.noun} would also become {target}. Rename one, or convert them apart."
            plan.append(failure(picture, "output_collision", detail))
        else:
            plan.append(Task(picture, {kind.field: [picture]}, target, previews / name if previews else None))
    return plan


def _keep_apart(names: dict[Path, Path], output: Path) -> None:
    """Refuse output beside the inputs, where it could replace a master, or be an input of the next run."""
    homes = {picture.parent.resolve() for picture in names}
    for folder in {(output / name).parent for name in names.values()}:
        if folder.resolve() in homes:
            raise InputError(
                "invalid_output", f"{folder} holds an input. Choose another folder for the output."
            )
