"""The programs that gamutfusion is compared with: Debian's `liblcms2-utils`, `libvips-tools` and `argyll`."""

import os
import shutil
import subprocess
from pathlib import Path

# Argyll needs the source's profile as a file, and ships one.
SRGB = os.environ.get("SRGB_PROFILE", "/usr/share/color/argyll/ref/sRGB.icm")

INTENTS = {"perceptual": ["-t0"], "relative": ["-t1"], "relative with BPC": ["-t1", "-b"]}


def _run(*command: object, cwd: Path) -> None:
    subprocess.run([str(word) for word in command], cwd=cwd, check=True, capture_output=True)


def has_argyll() -> bool:
    return bool(shutil.which("collink")) and Path(SRGB).exists()


def littlecms(source: Path, profile: Path, output: Path, intent: str = "relative with BPC") -> None:
    """`source` is an sRGB TIFF."""
    _run("tificc", *INTENTS[intent], f"-o{profile.resolve()}", source, output, cwd=output.parent)


def libvips(source: Path, profile: Path, output: Path) -> None:
    """`source` is an sRGB picture in any format. The TIFF is not compressed."""
    arguments = "--input-profile=srgb", "--intent=relative", "--black-point-compensation"
    _run("vips", "icc_transform", source, output, profile.resolve(), *arguments, cwd=output.parent)


def argyll(source: Path, profile: Path, output: Path) -> None:
    """The perceptual mapping that is fitted to the picture's own gamut."""
    folder = output.parent
    _run("tiffgamut", "-pj", "-cmt", "-O", "picture.gam", SRGB, source, cwd=folder)
    link = "-qm", "-g", "picture.gam", "-ip", "-cmt", "-dpp", SRGB, profile.resolve(), "link.icm"
    _run("collink", *link, cwd=folder)
    _run("cctiff", "link.icm", source, output, cwd=folder)
