#!/usr/bin/env bash
# Rebuild the built-in profiles from published press measurements.
#
#   scripts/build_profiles.sh [NAME...]     all six by default; each takes minutes
#
# Needs Debian's `argyll` and `icc-profiles-free`. Users of gamutfusion need neither.
set -euo pipefail

measurements=${MEASUREMENTS:-/usr/share/color/icc}
srgb=${SRGB_PROFILE:-/usr/share/color/argyll/ref/sRGB.icm}
output=$(cd "$(dirname "$0")/../gamutfusion/colour/builtin_profiles" && pwd)

# Black curves, as colprof's -kp: level at white, start, end, level at black, shape.
# Paper that absorbs more ink gets earlier and heavier black, which replaces the other three.
medium_black="0 0.10 0.95 1 0.65"
heavy_black="0 0.08 0.95 1 0.80"
news_black="0 0.05 0.95 1 0.95"

build() {
    local name=$1 data=$2 ink_limit=$3 black=$4 description=$5 source=$6 scratch
    scratch=$(mktemp -d)
    cp "$measurements/$data.ti3" "$scratch/$name.ti3"
    # shellcheck disable=SC2086  # the black curve is five arguments
    colprof -qh -nc -l"$ink_limit" -L100 -kp $black -s "$srgb" -cmt -dpp \
        -A gamutfusion -D "$description, $ink_limit% ink (gamutfusion)" \
        -C "Characterization data: $source. Zlib licence." \
        -O "$scratch/$name.icc" "$scratch/$name"
    mv "$scratch/$name.icc" "$output/$name.icc"
    rm -r "$scratch"
    echo "built $name"
}

[ $# -gt 0 ] || set -- fogra39 fogra29 fogra30 gracol swop newsprint
for name; do
    case $name in
    fogra39) build "$name" FOGRA39L 330 "$medium_black" "FOGRA39 coated" "FOGRA39L, Fogra" ;;
    fogra29) build "$name" FOGRA29L 300 "$heavy_black" "FOGRA29 uncoated white" "FOGRA29L, Fogra" ;;
    fogra30) build "$name" FOGRA30L 300 "$heavy_black" "FOGRA30 uncoated yellowish" "FOGRA30L, Fogra" ;;
    gracol) build "$name" TR006 320 "$medium_black" "GRACoL 2006 grade 1 coated" "ANSI CGATS/GRACoL TR 006-2007" ;;
    swop) build "$name" TR003 300 "$medium_black" "SWOP 2006 grade 3 coated" "ANSI CGATS/SWOP TR 003-2007" ;;
    newsprint) build "$name" TR002 240 "$news_black" "SNAP 2007 newsprint" "ANSI CGATS/SNAP TR 002-2007" ;;
    *) echo "no built-in profile is called $name" >&2 && exit 2 ;;
    esac
done
