"""Convert every picture that is dropped into FOLDER/in, or finish every order. It needs client.py beside it.

    python hot_folder.py FOLDER --profile fogra39
    python hot_folder.py FOLDER --preset-file products/flyer-a5.json

a.jpg becomes out/a.jpg.tif, and moves to done/. One that is refused moves to failed/. Warnings and reasons
are in a .txt beside the moved picture. Stop it at any moment: a picture stays in in/ until it is dealt with.
One that changes after it was taken loses its press file, and is done again. Subfolders are left alone.

With a product, each PDF or picture is an order. If it is ready, a.pdf becomes out/a.pdf.pdf. If it needs
approval, it and its press file wait in approval/. If it is rejected, it moves to failed/. The customer's
report lies beside the moved file. With --once, the exit code is 0 if all were ready, 1 if any was rejected or
refused, 2 if any is still waiting, and else 3 if any needs approval.

If the service has keys, put yours in the environment variable KEY.
"""

import argparse
import hashlib
import itertools
import json
import logging
import os
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

from client import Client, Job, Problem, parser_for

log = logging.getLogger("hot_folder")

UNFINISHED = (".part", ".tmp", ".crdownload", ".filepart")
# These would be the answer to every picture, so no picture takes the blame.
SETUP_FAULTS = {"missing_key", "invalid_key", "foreign_host", "not_found", "unknown_profile", "invalid_json"}
SETUP_FAULTS |= {"unknown_option", "invalid_option", "repeated_option", "option_needs_cmyk"}
SETUP_FAULTS |= {
    "unknown_preset",
    "invalid_preset",
    "missing_target",
    "conflicting_target",
    "profile_not_cmyk",
}
PLACES = {"ready": "done", "needs_approval": "approval", "rejected": "failed"}

# For so long, a picture that was dealt with is watched for a copy that goes on.
WATCH_SECONDS = 24 * 3600

Stamp = tuple[int, int]


def stamps(inbox: Path) -> dict[Path, Stamp]:
    """The size and time of change of each file that waits."""
    found = {}
    for path in sorted(inbox.iterdir()):
        if path.is_file() and not path.name.startswith(".") and path.suffix.lower() not in UNFINISHED:
            with suppress(FileNotFoundError):
                found[path] = path.stat().st_size, path.stat().st_ctime_ns
    return found


def free_name(picture: Path, folder: Path) -> str:
    """A picture that comes again under an old name replaces nothing: the second a.jpg is a-2.jpg."""
    numbered = (f"{picture.stem}-{number}{picture.suffix}" for number in itertools.count(2))
    names = itertools.chain([picture.name], numbered)
    return next(name for name in names if not any((folder / to / name).exists() for to in PLACES.values()))


def written(picture: Path) -> str:
    """A stamp that a move does not change."""
    status = picture.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def take_back_changed(folder: Path) -> None:
    """A copy that had only paused goes on writing to the file, wherever that has been moved."""
    for note in (folder / ".taken").iterdir():
        for picture in (folder / place / note.name for place in PLACES.values()):
            if picture.is_file() and written(picture) != note.read_text():
                for made in (
                    "out/{}.tif",
                    "out/{}.pdf",
                    "approval/{}.pdf",
                    f"{picture.parent.name}/{{}}.report.pdf",
                ):
                    (folder / made.format(note.name)).unlink(missing_ok=True)
                if not (folder / "in" / note.name).exists():
                    picture.with_name(f"{note.name}.txt").unlink(missing_ok=True)
                    picture.rename(folder / "in" / note.name)
                    log.warning("%r changed after it was taken. Its press file is withdrawn.", note.name)
        if time.time() - note.stat().st_mtime > WATCH_SECONDS:
            note.unlink()


def convert(client: Client, job: Job, unseen: Path) -> tuple[str, list[str]]:
    """Save a job's files in `unseen`, named by their suffix. Returns the file's place, and notes on it."""
    client.check(job)
    notes = [warning["detail"] for warning in job["warnings"]]
    if job["kind"] == "fusion":
        client.save(job, unseen / "print.tif")
        return "done", notes
    result = job["result"]
    for name in {"report.pdf", *["print.pdf"] * (result["verdict"] == "pass")} & job["artifacts"].keys():
        client.download(job, name, unseen / name)
    notes += [
        f"Page {each['page']}: {each['detail']}" for each in result["findings"] if each["severity"] != "info"
    ]
    return PLACES[result["outcome"] if result["verdict"] == "pass" else "rejected"], notes


def handle(picture: Path, stamp: Stamp, client: Client, fields: dict[str, str], is_order: bool) -> str | None:
    """Returns where the picture went. Raises what may pass, and then leaves the picture where it is."""
    folder, taken, image = picture.parent.parent, written(picture), picture.read_bytes()
    name, job, place = free_name(picture, folder), None, None
    # After a restart, the same order finds the job that was already under way.
    order = hashlib.sha256(repr((folder.resolve(), name, fields)).encode() + image).hexdigest()
    shutil.rmtree(unseen := folder / ".next", ignore_errors=True)
    unseen.mkdir()
    try:
        if is_order:
            label = "".join(letter if letter.isprintable() else "?" for letter in name)[:200]
            job = client.order((label, image), order, label=label, **fields)
        else:
            job = client.run("fusion", {"image": image}, order, **fields)
        place, notes = convert(client, job, unseen)
    except Problem as problem:
        if problem.code in SETUP_FAULTS:
            sys.exit(f"Error: {problem}")
        if problem.status in (429, 503) or (job is None and problem.status not in (413, 422)):
            raise
        place, notes = "failed", [str(problem)]
    if stamps(picture.parent).get(picture) == stamp:
        (folder / ".taken" / name).write_text(taken)
        for made in unseen.glob("[!.]*"):
            if made.stem == "report":
                made.replace(folder / place / f"{name}.report.pdf")
            elif place != "failed":
                made.replace(folder / ("out" if place == "done" else place) / f"{name}{made.suffix}")
        if notes:
            (folder / place / f"{name}.txt").write_text("\n".join(notes) + "\n", encoding="utf-8")
        picture.rename(folder / place / name)
        log.info("%r is in %s", name, place)
    else:
        place = None
        log.info("%r changed meanwhile, and will be sent again", picture.name)
    shutil.rmtree(unseen)
    if job:
        client.call("DELETE", f"v1/jobs/{job['id']}")
    return place


def watch(
    folder: Path, client: Client, fields: dict[str, str], settle: float, *, is_order: bool, once: bool
) -> int:
    for name in ("in", "out", "done", "failed", ".taken", *["approval"] * is_order):
        (folder / name).mkdir(parents=True, exist_ok=True)
    log.info("Watching %s", folder / "in")
    subfolders: set[str] = set()
    while True:
        earlier, subfolders = subfolders, {path.name for path in (folder / "in").iterdir() if path.is_dir()}
        for name in sorted(subfolders - earlier):
            log.warning("%r is a folder, and is left alone. Put its pictures directly into in/.", name)
        before, places = stamps(folder / "in"), set()
        time.sleep(settle)
        try:
            take_back_changed(folder)
        except OSError as error:
            log.warning("Cannot check the pictures that were taken: %s", error)
        for picture, stamp in stamps(folder / "in").items():
            if before.get(picture) == stamp:
                try:
                    places.add(handle(picture, stamp, client, fields, is_order))
                except (Problem, OSError) as error:
                    log.warning("%r is held up: %s", picture.name, error)
        if once:
            return 2 if stamps(folder / "in") else 1 if "failed" in places else 3 * ("approval" in places)


def fields_of(given: argparse.Namespace) -> dict[str, str]:
    """The form's fields. The command's own profile and options replace those of a preset file."""
    fields = {"profile": given.profile, "options": given.options, "preset": given.preset}
    if given.preset_file:
        preset = json.loads(given.preset_file.read_bytes())
        fields["profile"] = given.profile or preset.get("profile")
        fields["options"] = json.dumps(preset.get("options", {}) | json.loads(given.options))
    return {name: value for name, value in fields.items() if value}


if __name__ == "__main__":
    parser = parser_for(__doc__, needs_profile=False)
    parser.add_argument("folder", type=Path)
    product = parser.add_mutually_exclusive_group()
    product.add_argument("--preset", help="a product, by its name in the service")
    product.add_argument("--preset-file", type=Path, help="a product, as a preset's file")
    parser.add_argument("--settle", type=float, default=5, help="seconds for which a file must not change")
    parser.add_argument("--once", action="store_true", help="deal with what is there, and then exit")
    given = parser.parse_args()
    if not (is_order := bool(given.preset or given.preset_file)) and not given.profile:
        parser.error("name a --profile, or a product")
    try:
        fields = fields_of(given)
    except (OSError, ValueError, TypeError, AttributeError) as error:
        parser.error(f"the preset file or the options cannot be read: {error}")
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
    with suppress(KeyboardInterrupt):
        client = Client(given.url, os.environ.get("KEY"))
        sys.exit(watch(given.folder, client, fields, given.settle, is_order=is_order, once=given.once))
