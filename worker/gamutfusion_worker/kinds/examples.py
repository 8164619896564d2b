"""Pieces that the kinds' examples share."""

from gamutfusion.base.result import MapScale
from gamutfusion_worker.kinds.kind import StoredArtifact


def example_file(description: str, size: int, media_type: str = "image/png") -> StoredArtifact:
    return StoredArtifact(media_type=media_type, bytes=size, description=description, scale=None)


def example_map(description: str) -> StoredArtifact:
    scale = MapScale(black=0, white=1)
    return StoredArtifact(media_type="image/png", bytes=94_000, description=description, scale=scale)


SOURCE = {
    "format": "jpeg",
    "width": 512,
    "height": 512,
    "bit_depth": 8,
    "colour_model": "rgb",
    "colour_origin": "assumed",
    "colour_name": "sRGB",
    "transparency": False,
    "orientation": 1,
    "page": 1,
    "pages": 1,
    "dpi": None,
}

PRINT_RESULT = {
    "scores": {"ssim_plus": 0.87, "delta_e76": 3.6},
    "baseline": {
        "icc_perceptual": {"ssim_plus": 0.86, "delta_e76": 4.2},
        "icc_relative_bpc": {"ssim_plus": 0.86, "delta_e76": 4.0},
    },
    "ink": {
        "limit": 330.0,
        "max": 318.4,
        "mean": 162.2,
        "plates": {
            "cyan": {"mean": 26.7, "max": 99.6},
            "magenta": {"mean": 49.0, "max": 100.0},
            "yellow": {"mean": 46.8, "max": 100.0},
            "black": {"mean": 39.7, "max": 100.0},
        },
    },
    "out_of_gamut": 0.33,
    "source": SOURCE,
}

PRINT_ARTIFACTS = {
    "print.tif": example_file("The press file.", 1_900_000, "image/tiff"),
    "proof.png": example_file("How it will look in print.", 430_000),
}
