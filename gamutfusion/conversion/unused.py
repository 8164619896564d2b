"""Warnings of options that do nothing in a conversion, or more than their names say."""

from gamutfusion.colour.channels import GREY
from gamutfusion.conversion.options import FusionOptions, MappingOptions
from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.mapping import Route
from gamutfusion.press.press import Press
from gamutfusion.press.separation.finished import is_finished

_ALGORITHMS_THAT_READ = {
    "recovery_gain recovery_sigma_space recovery_sigma_colour": ("hpminde", "sgck"),
    "sgck_knee": ("sgck",),
    "multiscale_sigma_angle": ("multiscale",),
    "split_sigma": ("frequency_split",),
    "shadow_slope": ("open_shadows", "fitted", "hue_shift"),
}
_SSIM, _SEGMENTS = "window c1 c2 c3", "segment_sigma segment_scale segment_min_size"
_WEIGHTS = "sigma_colour weight_gain"
_VIEWS = "preview_size full_size proof_paper original_preview plates"
_MAPPING = " ".join(
    [
        "algorithms effort method similarity sigma_space",
        _WEIGHTS,
        _SSIM,
        _SEGMENTS,
        *AlgorithmOptions.model_fields,
    ]
)
# Finished CMYK is still changed by `ink_limit`, `ink_saving`, `clean_white` and `min_dot`, but not by these.
_SEPARATION = "k_only clean_yellow keep_pure_inks dither"
TO_SEPARATE = "colour that is not CMYK for this press already"


def option_warnings(
    picture: Picture, press: Press, options: FusionOptions | MappingOptions, route: Route | None
) -> list[Notice]:
    """`route` is None for a single algorithm."""
    need = options.need
    found = need(_VIEWS, "`previews`", options.previews) + options.unused_constants()
    if is_finished(picture.separation, press):
        return found + need(f"preset algorithm {_MAPPING} {_SEPARATION}", TO_SEPARATE, False)
    if press.channels is GREY:
        return found + need(f"{_MAPPING} keep_pure_inks", "a print in colour", False)
    found += need("keep_pure_inks", "a CMYK picture", picture.separation is not None)
    used = set(options.algorithms if isinstance(options, FusionOptions) else [options.algorithm])
    for names, readers in _ALGORITHMS_THAT_READ.items():
        found += need(names, f"the algorithm `{'` or `'.join(readers)}`", bool(used & set(readers)))
    if isinstance(options, MappingOptions):
        return found
    by_place, bilateral = route in ("reduced_pictures", "whole_pictures"), options.method == "bilateral"
    found += need(_SSIM, "a fusion of pictures, as in the preset `paper`", by_place)
    found += need(_SEGMENTS, "the `method` `segmentation`", options.method == "segmentation")
    # The refinement starts from a colour map, which has weights of its own.
    found += need(f"sigma_space {_WEIGHTS * (not options.effort)}", "the `method` `bilateral`", bilateral)
    if bilateral and bool(against := options.against_colour_map) != (options.preset == "paper"):
        changed = against or ["algorithms", "similarity", "sigma_space"]
        cause = f"`{'` and `'.join(changed)}`"
        engine = "a fusion of pictures, by place" if against else "a colour map, by colour alone"
        detail = f"With these values of {cause}, the candidates are weighed in {engine}, unlike the preset's."
        found.append(Notice(code="engine_changed", detail=detail, fix=options.reset(changed)))
    return found
