"""Draws figures into an image file, with matplotlib."""

import io
import logging
from collections.abc import Sequence
from typing import Any

from motifsparse_cli.report.figure import Figure

# With no date in it, the same figure gives the same bytes.
METADATA: dict[str, dict[str, Any]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}
SETTINGS = {"svg.hashsalt": "motifsparse", "text.parse_math": False}


def as_image(figures: Sequence[Figure], ending: str) -> bytes:
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # under cron it has no cache to write
    import matplotlib.figure
    import matplotlib.style

    image = io.BytesIO()
    with matplotlib.style.context(["default", SETTINGS]):
        page = matplotlib.figure.Figure((8, 4 * len(figures)), dpi=150, layout="constrained")
        for figure, axes in zip(
            figures, page.subplots(len(figures), squeeze=False).flat, strict=True
        ):
            _draw(figure, axes)
        page.savefig(image, format=ending[1:], metadata=METADATA[ending])
    return image.getvalue()


def _draw(figure: Figure, axes: Any) -> None:
    x, y = figure.x, figure.y
    for series in figure.series:
        if series.line:
            axes.plot(*zip(*series.line, strict=True), color=series.colour)
        places = zip(*series.points, strict=True)
        axes.scatter(*places, s=14, color=series.colour, alpha=0.75, lw=0, label=series.name)
    for rule in figure.rules:
        style = "dashed" if rule.dashed else "solid"
        axes.hlines(
            rule.heights, x.low, x.high, colors="#444444", linestyles=style, label=rule.name, lw=1
        )
    for side, axis in ((axes.xaxis, x), (axes.yaxis, y)):
        side.set_ticks(*zip(*axis.ticks, strict=True))
        side.set_label_text(axis.label)
    axes.set(
        title=f"{figure.title}\n{figure.omitted}".strip(),
        xlim=(x.low, x.high),
        ylim=(y.low, y.high),
        axisbelow=True,
    )
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    if figure.series or figure.rules:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
