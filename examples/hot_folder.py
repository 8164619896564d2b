"""Convert every picture that is dropped into FOLDER/in. It needs client.py beside it.

    python hot_folder.py FOLDER --profile fogra39

a.jpg becomes out/a.jpg.tif, and moves to done/. One that is refused moves to failed/. Warnings and reasons
are in a .txt beside the moved picture. Stop it at any moment: a picture stays in in/ until it is dealt with.
One that changes after it was taken loses its press file, and is done again. Subfolders are left alone.
If the service has keys, put yours in the environment variable KEY.
"""

import hashlib
import itertools
import logging
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

from client import Client, Problem, parser_for

log = logging.getLogger("hot_folder")

UNFINISHED = (".part", ".tmp", ".crdownload", ".filepart")
# These would be the answer to every picture, so no picture takes the blame.
SETUP_FAULTS = {"missing_key", "invalid_key", "foreign_host", "not_found", "unknown_profile", "invalid_json"}
SETUP_FAULTS |= {"unknown_option", "invalid_option", "repeated_option", "option_needs_cmyk"}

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
    return next(name for name in names if not any((folder / to / name).exists() for to in ("done", "failed")))


def written(picture: Path) -> str:
    """A stamp that a move does not change."""
    status = picture.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def take_back_changed(folder: Path) -> None:
    """A copy that had only paused goes on writing to the file, wherever that has been moved."""
    for note in (folder / ".taken").iterdir():
        for picture in (folder / "done" / note.name, folder / "failed" / note.name):
            if picture.is_file() and written(picture) != note.read_text():
                (folder / "out" / f"{note.name}.tif").unlink(missing_ok=True)
                if not (folder / "in" / note.name).exists():
                    picture.with_name(f"{note.name}.txt").unlink(missing_ok=True)
                    picture.rename(folder / "in" / note.name)
                    log.warning("%r changed after it was taken. Its press file is withdrawn.", note.name)
        if time.time() - note.stat().st_mtime > WATCH_SECONDS:
            note.unlink()


def handle(picture: Path, stamp: Stamp, client: Client, profile: str, options: str) -> None:
    """Raises what may pass, and then leaves the picture where it is."""
    folder, taken, image = picture.parent.parent, written(picture), picture.read_bytes()
    name, job = free_name(picture, folder), None
    # After a restart, the same order finds the job that was already under way.
    order = hashlib.sha256(repr((folder.resolve(), name, profile, options)).encode() + image).hexdigest()
    unseen = folder / "out/.next.tif"
    try:
        job = client.convert(image, profile, options, order)
        client.save(job, unseen)
        place, notes = "done", [warning["detail"] for warning in job["warnings"]]
    except Problem as problem:
        if problem.code in SETUP_FAULTS:
            sys.exit(f"Error: {problem}")
        if problem.status in (429, 503) or (job is None and problem.status not in (413, 422)):
            raise
        place, notes = "failed", [str(problem)]
    if stamps(picture.parent).get(picture) == stamp:
        (folder / ".taken" / name).write_text(taken)
        if place == "done":
            unseen.replace(folder / "out" / f"{name}.tif")
        if notes:
            (folder / place / f"{name}.txt").write_text("\n".join(notes) + "\n", encoding="utf-8")
        picture.rename(folder / place / name)
        log.info("%r is in %s", name, place)
    else:
        unseen.unlink(missing_ok=True)
        log.info("%r changed meanwhile, and will be sent again", picture.name)
    if job:
        client.call("DELETE", f"v1/jobs/{job['id']}")


def watch(folder: Path, client: Client, profile: str, options: str, settle: float) -> None:
    for name in ("in", "out", "done", "failed", ".taken"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    log.info("Watching %s", folder / "in")
    subfolders: set[str] = set()
    while True:
        earlier, subfolders = subfolders, {path.name for path in (folder / "in").iterdir() if path.is_dir()}
        for name in sorted(subfolders - earlier):
            log.warning("%r is a folder, and is left alone. Put its pictures directly into in/.", name)
        before = stamps(folder / "in")
        time.sleep(settle)
        try:
            take_back_changed(folder)
        except OSError as error:
            log.warning("Cannot check the pictures that were taken: %s", error)
        for picture, stamp in stamps(folder / "in").items():
            if before.get(picture) == stamp:
                try:
                    handle(picture, stamp, client, profile, options)
                except (Problem, OSError) as error:
                    log.warning("%r is held up: %s", picture.name, error)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--settle", type=float, default=5, help="seconds for which a file must not change")
    given = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
    with suppress(KeyboardInterrupt):
        watch(
            given.folder, Client(given.url, os.environ.get("KEY")), given.profile, given.options, given.settle
        )
