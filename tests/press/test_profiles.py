import struct

import imagecodecs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES, builtin_profile
from gamutfusion.errors import InputError
from gamutfusion.press import cache
from gamutfusion.press.profile import describe_profile
from tests.support.pictures import SHARED_PROFILES, delta_e, press, printed, profile

BUILT_WITH = {"fogra39": 330, "fogra29": 300, "fogra30": 300, "gracol": 320, "swop": 300, "newsprint": 240}


@pytest.mark.parametrize("name", [*BUILTIN_PROFILES, *SHARED_PROFILES])
def test_the_ink_limit_is_the_one_that_the_profile_was_built_with(name):
    assert describe_profile(profile(name)).ink_limit == (BUILT_WITH | SHARED_PROFILES)[name]


@pytest.mark.parametrize(
    "name, text, version", [("fogra39", "FOGRA39 coated", "2"), ("SWOP2013C3_CRPC5", "SWOP2013C3", "4")]
)
def test_descriptions_of_both_versions_are_read(name, text, version):
    info = describe_profile(profile(name))
    assert text in info.description
    assert info.icc_version.startswith(version)


def patched(at, new):
    whole = builtin_profile("fogra39")
    return whole[:at] + new + whole[at + len(new) :]


def with_table_overwritten(tag, make):
    whole = builtin_profile("fogra39")
    start, length = struct.unpack_from(">II", whole, whole.index(tag, 132) + 4)
    return patched(start + length // 3, make(length // 3))


@pytest.mark.parametrize(
    "make, code, words",
    [
        (lambda: b"", "profile_invalid", "not an ICC profile"),
        (lambda: b"%PDF-1.7" * 100, "profile_invalid", "not an ICC profile"),
        (lambda: bytes(imagecodecs.cms_profile("srgb")), "profile_unsupported", "display"),
        (lambda: patched(12, b"link"), "profile_unsupported", "device link"),
        (lambda: patched(16, b"GRAY"), "profile_damaged", "LittleCMS"),
        (lambda: patched(16, b"6CLR"), "profile_unsupported", "6CLR"),
        (lambda: patched(8, b"\5"), "profile_unsupported", "version 5"),
        (lambda: builtin_profile("fogra39")[:-1000], "profile_damaged", "cut off"),
        (lambda: builtin_profile("fogra39")[:100], "profile_damaged", "cut off"),
        (
            lambda: builtin_profile("fogra39").replace(b"B2A", b"xxx", 3),
            "profile_damaged",
            "lacks the tables",
        ),
        (lambda: patched(16, b"RGB "), "profile_damaged", "LittleCMS"),
        (lambda: with_table_overwritten(b"A2B1", bytes), "profile_damaged", "disagree"),
        (
            lambda: with_table_overwritten(b"B2A1", np.random.default_rng(0).bytes),
            "profile_damaged",
            "disagree",
        ),
        (
            lambda: with_table_overwritten(b"B2A0", np.random.default_rng(0).bytes),
            "profile_damaged",
            "disagree",
        ),
    ],
)
def test_unusable_profiles_are_refused_with_the_cause(make, code, words):
    with pytest.raises(InputError, match=words) as refusal:
        describe_profile(make())
    assert refusal.value.code == code


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, 900), st.binary(min_size=1, max_size=8))
def test_a_mangled_header_is_refused_or_harmless(at, noise):
    try:
        info = describe_profile(patched(at, noise))
    except InputError as refusal:
        assert refusal.code.startswith("profile_")
    else:
        assert 100 <= info.ink_limit <= 400


@pytest.mark.parametrize(
    "name, limit", [("fogra39", None), ("fogra39", 200), ("fogra39", 120), ("ISOuncoatedyellowish", None)]
)
def test_the_gamut_is_what_the_press_prints_within_its_limit(name, limit):
    target = press(name, limit)
    inks = np.random.default_rng(0).uniform(-0.3, 1.3, (40000, 4)).clip(0, 1)
    colours = printed(inks[100 * inks.sum(axis=1) <= target.ink_limit], target.profile)
    assert np.percentile(delta_e(target.gamut.clip(colours), colours), 99) < 1

    surface = target.gamut.points()[::4, ::2]
    needed = target.inks_for(surface)
    assert 100 * needed.sum(axis=-1).max() <= target.ink_limit + 0.01
    assert np.percentile(delta_e(printed(needed, target.profile), surface), 99) < 1.5


def test_a_lower_limit_shrinks_the_gamut():
    assert press("fogra39", 200).gamut.darkest_grey > press("fogra39").gamut.darkest_grey + 2


def test_tables_are_derived_once_and_again_if_the_cache_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    target, calls = press("fogra39"), []

    def load():
        return cache.cached_parts(
            "key", lambda: calls.append(1) or {"gamut": target.gamut, "inks": target.inks_for}
        )

    load()
    loaded, colours = load(), np.array([[40, 90, 20]])
    assert len(calls) == 1
    assert (
        loaded["inks"](loaded["gamut"].clip(colours)) == target.inks_for(target.gamut.clip(colours))
    ).all()

    (stored,) = tmp_path.rglob("*.npz")
    with stored.open("r+b") as file:
        file.seek(100_000)
        file.write(b"damage")
    load()
    assert len(calls) == 2

    monkeypatch.setattr(cache, "__version__", "99.0.0")
    load()
    assert len(calls) == 3


def test_an_unknown_name_has_the_same_code_as_in_the_api():
    with pytest.raises(InputError) as caught:
        builtin_profile("fogra93")
    assert caught.value.code == "unknown_profile"
