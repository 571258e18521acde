"""A report as one HTML file that needs, loads and runs nothing else."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from bracketlab.core.formats.escapes import shown_in_markup
from bracketlab.core.formats.files import replacing
from bracketlab.core.formats.writers.line_chart import line_chart
from bracketlab.core.formats.writers.svg import to_svg
from bracketlab.core.formats.writers.tables import Cell
from bracketlab.core.model import Tree

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.2rem; }
table { border-collapse: collapse; margin: 1rem 0; }
th, td { padding: .3rem .8rem; text-align: left; border-bottom: 1px solid #8884; }
th { border-bottom: 2px solid #8888; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.warning { border-left: 4px solid #e69f00; background: #e69f0018; padding: .5rem .8rem; }
figure { margin: 1rem 0; overflow-x: auto; break-inside: avoid; }
figcaption { font-weight: 600; }
@media print { svg { max-width: 100%; height: auto; } }
</style>
"""


class Report:
    """Built from top to bottom. Every string is shown as it is, never read as mark-up."""

    def __init__(self, title: str) -> None:
        self._title = shown_in_markup(title)
        self._parts = [f"<h1>{self._title}</h1>"]

    def heading(self, text: str, level: int = 2) -> None:
        self._parts.append(f"<h{level:d}>{shown_in_markup(text)}</h{level:d}>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{shown_in_markup(text)}</p>")

    def warning(self, text: str) -> None:
        self._parts.append(f'<p class="warning"><b>Caution:</b> {shown_in_markup(text)}</p>')

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        """Columns of numbers are set right; a float gets two decimals, and None a dash."""
        body = list(rows)
        numeric = {
            at for row in body for at, cell in enumerate(row) if isinstance(cell, int | float)
        }

        def line(tag: str, cells: Sequence[Cell]) -> str:
            written = (
                f"<{tag}{' class=number' if at in numeric else ''}>{_shown(cell)}</{tag}>"
                for at, cell in enumerate(cells)
            )
            return f"<tr>{''.join(written)}</tr>"

        self._parts.append(f"<table>\n<thead>{line('th', header)}</thead>\n<tbody>")
        self._parts += [line("td", row) for row in body]
        self._parts.append("</tbody>\n</table>")

    def tree(self, tree: Tree, caption: str = "") -> None:
        self._figure(to_svg(tree), caption)

    def chart(
        self, caption: str, categories: Sequence[str], series: Mapping[str, Sequence[float | None]]
    ) -> None:
        """A line for each series of percentages."""
        self._figure(line_chart(categories, series), caption)

    def html(self) -> str:
        body = "\n".join(self._parts)
        return f"{_HEAD}<title>{self._title}</title>\n</head>\n<body>\n{body}\n</body>\n</html>\n"

    def save(self, path: Path) -> None:
        with replacing(path) as draft:
            draft.write_bytes(self.html().encode())

    def _figure(self, svg: str, caption: str) -> None:
        label = f"<figcaption>{shown_in_markup(caption)}</figcaption>\n" if caption else ""
        self._parts.append(f"<figure>\n{label}{svg}</figure>")


def _shown(cell: Cell) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, str):
        return shown_in_markup(cell)
    return f"{cell:,.2f}" if isinstance(cell, float) else f"{cell:,}"
