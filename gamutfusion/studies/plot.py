"""Draw a study's scale and hit rates."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from gamutfusion.studies.report import Individualised, Rate, ScaleValue, StudyReport

_MAX_ROWS, _MAX_LABEL_LENGTH = 60, 40
INK = "#1f4e8c"

# A label, a value, and the ends of its interval.
_Row = tuple[str, float, float, float]


def plot(report: StudyReport) -> bytes:
    """Draw the report as a PNG. For a conjoint analysis, the part-worths are shown instead of the scale."""
    if report.part_worths:
        title = "Part-worths"
        values = [
            _value_row(f"{as_label(parameter)}: {as_label(level)}", worth)
            for parameter, levels in report.part_worths.items()
            for level, worth in levels.items()
        ]
    else:
        title, values = (
            "Preference",
            [_value_row(as_label(name), each) for name, each in report.scale.items()],
        )
    panels = [(title, "Scale value, with its 95% interval; further right is preferred", 0.0, values)]
    if rates := _rate_rows(report):
        panels.append(("Choices predicted", "Hit rate in %, with its 95% interval; 50 is chance", 50, rates))
    if distances := _distance_rows(report):
        meaning = "Mean squared distance in z-scores², with its 95% interval; 0 is best"
        panels.append(("Distance from each image's regression line", meaning, 0, distances))

    heights = [0.3 * min(len(rows), _MAX_ROWS) + 0.3 for *_, rows in panels]
    widest = max(len(row[0]) for *_, rows in panels for row in rows)
    figure = Figure((6.5 + 0.11 * widest, sum(heights) + len(panels)), dpi=110, layout="constrained")
    for axes, panel in zip(
        figure.subplots(len(panels), squeeze=False, height_ratios=heights), panels, strict=True
    ):
        _draw(axes[0], *panel)
    return as_png(figure)


def plot_mixture(found: Individualised) -> bytes:
    """Draw the hit rates against α as a PNG, as in Fig. 2 of Barańczuk 2009."""
    figure = Figure((6.5, 4), dpi=110, layout="constrained")
    axes, weights = figure.subplots(), [each.weight for each in found.curve]
    training, test = np.transpose([(each.training, each.test) for each in found.curve]) * 100
    axes.plot(weights, training, "--", color="0.45", label="On the choices fitted to")
    axes.plot(weights, test, "o-", color=INK, markersize=4, label="On held-out choices")
    axes.axvline(found.weight, color="0.55", linewidth=0.8, label=f"The α chosen, {found.weight:.2f}")
    axes.set(xlabel="α: 0 is the common scale, and 1 is each image's own", ylabel="Hit rate in %")
    axes.legend()
    style(axes, "Choices predicted by the mixed scales")
    return as_png(figure)


def style(axes: Axes, title: str) -> None:
    axes.set_title(title, loc="left", fontweight="bold", parse_math=False)
    axes.set_axisbelow(True)
    axes.grid(color="0.92")
    axes.spines[["top", "right"]].set_visible(False)


def as_png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", metadata={"Software": None})
    return file.getvalue()


def _value_row(label: str, scaled: ScaleValue) -> _Row:
    return label, scaled.value, scaled.value - 1.96 * scaled.error, scaled.value + 1.96 * scaled.error


def _rate_rows(report: StudyReport) -> list[_Row]:
    rates: list[tuple[str, Rate | None]] = [("The scale", report.hit_rate)]
    if report.individualised:
        rates.append(("The scales by image", report.individualised.hit_rate))
    if report.delta_e_lc:
        rates.append((f"ΔE + {report.delta_e_lc.delta_lc_weight:.4g}·ΔLC", report.delta_e_lc.hit_rate))
    rates += [(as_label(name), each.hit_rate) for name, each in report.metrics.items()]
    rows = [(label, 100 * rate.value, 100 * rate.low, 100 * rate.high) for label, rate in rates if rate]
    return sorted(rows, key=lambda row: -row[1])


def _distance_rows(report: StudyReport) -> list[_Row]:
    found = {name: each.mean_squared_distance for name, each in report.metrics.items()}
    rows = [(as_label(name), each.value, each.low, each.high) for name, each in found.items() if each]
    return sorted(rows, key=lambda row: row[1])


def as_label(name: str) -> str:
    """Shorten a name, and write letters that the font lacks as codes, since empty boxes all look alike."""
    font = get_font(findfont(FontProperties()))
    text = "".join(
        letter if letter.isprintable() and font.get_char_index(ord(letter)) else f"[{ord(letter):X}]"
        for letter in name
    )
    half = _MAX_LABEL_LENGTH // 2
    return text if len(text) <= _MAX_LABEL_LENGTH else f"{text[:half]}…{text[1 - half :]}"


def _draw(axes: Axes, title: str, meaning: str, neutral: float, rows: list[_Row]) -> None:
    if len(rows) > _MAX_ROWS:
        title, rows = f"{title}: the first {_MAX_ROWS} of {len(rows)}", rows[:_MAX_ROWS]
    labels, values, lows, highs = zip(*rows, strict=True)
    places = range(len(rows))
    axes.axvline(neutral, color="0.55", linewidth=0.8)
    axes.hlines(places, lows, highs, color=INK)
    axes.plot(values, places, "o", color=INK)
    # Otherwise a name with two dollar signs would be read as a formula.
    axes.set_yticks(places, labels, parse_math=False)
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel=meaning)
    style(axes, title)
