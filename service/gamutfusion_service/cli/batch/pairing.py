"""Find the original of each reproduction in a folder."""

from collections import defaultdict
from pathlib import Path

from gamutfusion_service.cli.batch.folders import files_in, folded
from gamutfusion_service.cli.batch.tasks import Plan, Task, failure


def plan_assessments(references: Path, tests: Path, previews: Path | None) -> Plan:
    """Pair two folders by name. An unpaired picture is an error, since a check never made must not pass."""
    originals, left_out = files_in(references, without=[tests, previews])
    copies, also_left_out = files_in(tests, without=[references, previews])
    by_name, by_stem = defaultdict(list), defaultdict(list)
    for original in originals:
        by_name[folded(original.relative_to(references))].append(original)
        by_stem[folded(original.relative_to(references).with_suffix(""))].append(original)

    plan: Plan = [*left_out, *also_left_out]
    unused = dict.fromkeys(originals)
    for copy in copies:
        name = copy.relative_to(tests)
        stem = folded(name.with_suffix(""))
        # `convert` calls the press file of a.jpg either a.jpg.tif or a.tif.
        matches = by_name[folded(name)] or by_name[stem] or by_stem[stem]
        if len(matches) == 1:
            unused.pop(matches[0], None)
            files = {"reference": matches, "test": [copy]}
            plan.append(Task(copy, files, previews=previews / name if previews else None))
        elif matches:
            detail = f"Its original could be {' or '.join(map(str, matches))}. Rename one."
            plan.append(failure(copy, "ambiguous_reference", detail))
        else:
            plan.append(failure(copy, "missing_reference", f"{references} has no original of this name."))
    return plan + [failure(each, "missing_test", f"{tests} has no reproduction of it.") for each in unused]
