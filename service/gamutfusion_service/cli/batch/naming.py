"""Give each picture of a conversion a press file of its own."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from gamutfusion.errors import InputError
from gamutfusion_service.cli.batch.folders import folded, pictures_in
from gamutfusion_service.cli.batch.tasks import Plan, Task, failure


def plan_conversions(inputs: Sequence[Path], output: Path, previews: Path | None) -> Plan:
    """Plan a job for each picture, keeping subfolders.

    `a.jpg` becomes `a.tif`, or `a.jpg.tif` if there is also an `a.png`.
    """
    plan: Plan = []
    names: dict[Path, Path] = {}
    for given in inputs:
        if not given.is_dir():
            names.setdefault(given, Path(given.name))
            continue
        pictures, others = pictures_in(given, without=[output, previews])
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
        target = output / f"{name}.tif"
        if uses[folded(name)] > 1:
            detail = f"Another picture would also become {target}. Rename one, or convert them apart."
            plan.append(failure(picture, "output_collision", detail))
        else:
            plan.append(Task(picture, {"image": [picture]}, target, previews / name if previews else None))
    return plan


def _keep_apart(names: dict[Path, Path], output: Path) -> None:
    """Refuse output beside the inputs, where it could replace a master, or be an input of the next run."""
    homes = {picture.parent.resolve() for picture in names}
    for folder in {(output / name).parent for name in names.values()}:
        if folder.resolve() in homes:
            raise InputError(
                "invalid_output", f"{folder} holds an input. Choose another folder for the output."
            )
