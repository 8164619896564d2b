"""Write the pictures that a job makes for people to look at: grey maps, and previews in sRGB."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gamutfusion.base.result import Artifact, MapScale
from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.formats.png_writer import encode_png
from gamutfusion.files.picture import FilePath


@dataclass(frozen=True)
class Map:
    """An 8-bit grey picture, and the values that its black and its white stand for."""

    pixels: Array
    meaning: str
    black: float = 0.0
    white: float = 1.0
    labels: bool = False  # Its greys name things, so they must not be averaged.


def write_maps(folder: FilePath, maps: Mapping[str, Map]) -> list[Artifact]:
    """Write each map as `<name>.png`."""

    def write(name: str) -> Artifact:
        grey, path = maps[name], new_file(folder, f"{name}.png")
        path.write_bytes(encode_png(grey.pixels))
        return Artifact(path, grey.meaning, MapScale(black=grey.black, white=grey.white))

    return list(in_parallel(write, maps))


def write_srgb(folder: FilePath, name: str, pixels: Array, description: str) -> Artifact:
    """Write sRGB pixels as `<name>.png`."""
    path = new_file(folder, f"{name}.png")
    path.write_bytes(encode_png(pixels, srgb=True))
    return Artifact(path, description)


def new_file(folder: FilePath, name: str) -> Path:
    """The path for one of a job's files. The folder is made if need be."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    return Path(folder, name)
