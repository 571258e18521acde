"""Percentages as an SVG line chart. Dashes and markers tell the lines apart, not colour alone."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, groupby

from bracketlab.core.formats.escapes import shown_in_markup
from bracketlab.core.formats.writers.svg import text_width

_LEFT, _TOP, _RIGHT, _BOTTOM = 44, 16, 564, 256
_LEGEND = _RIGHT + 20
_LEGEND_ROW = 24
# Okabe and Ito's colours, each with a dash pattern and a marker's outline.
_STYLES = (
    ("#0072b2", "none", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
    ("#d55e00", "8 4", "m-4-4h8v8h-8z"),
    ("#009e73", "2 3", "m0-5l5 9h-10z"),
    ("#cc79a7", "8 3 2 3", "m0-5l5 5-5 5-5-5z"),
    ("#e69f00", "4 4", "m0 5l5-9h-10z"),
    ("#56b4e9", "12 4", "m5 0l-9 5v-10z"),
    ("#888888", "1 5", "m-5 0l9 5v-10z"),
)


def line_chart(categories: Sequence[str], series: Mapping[str, Sequence[float | None]]) -> str:
    """The scale runs from 0 to 100; a line breaks where a value is None."""
    step = (_RIGHT - _LEFT) / max(1, len(categories))
    columns = [_LEFT + step * (at + 0.5) for at in range(len(categories))]
    parts = [
        _text(name, x, _BOTTOM + 22, "middle") for name, x in zip(categories, columns, strict=True)
    ]
    for value in range(0, 101, 20):
        parts.append(f'<path d="M{_LEFT} {_y(value):.1f}H{_RIGHT}" stroke="#888" opacity=".3"/>')
        parts.append(_text(str(value), _LEFT - 8, _y(value) + 4, "end"))
    for row, ((name, values), style) in enumerate(zip(series.items(), cycle(_STYLES))):
        for is_missing, run in groupby(
            zip(columns, values, strict=True), lambda pair: pair[1] is None
        ):
            if not is_missing:
                points = [(x, _y(value or 0)) for x, value in run]
                parts += _line(points, points, *style)
        y = _TOP + 8 + row * _LEGEND_ROW
        parts += _line([(_LEGEND, y), (_LEGEND + 40, y)], [(_LEGEND + 20, y)], *style)
        parts.append(_text(name, _LEGEND + 48, y + 4, "start"))
    width = round(_LEGEND + 56 + max(map(text_width, series), default=0))
    height = max(_BOTTOM, len(series) * _LEGEND_ROW) + 32
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-size="13" fill="currentColor">{"".join(parts)}</svg>'
    )


def _y(percent: float) -> float:
    return _BOTTOM - (_BOTTOM - _TOP) * percent / 100


def _line(
    points: Sequence[tuple[float, float]],
    marked: Sequence[tuple[float, float]],
    colour: str,
    dashes: str,
    marker: str,
) -> Iterator[str]:
    route = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    stroke = f'stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
    yield f'<path d="M{route}" fill="none" {stroke}/>'
    for x, y in marked:
        yield f'<path d="M{x:.1f} {y:.1f}{marker}" fill="{colour}"/>'


def _text(text: str, x: float, y: float, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{shown_in_markup(text)}</text>'
