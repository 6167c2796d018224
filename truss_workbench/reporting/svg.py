"""Scenes and sketches as SVG."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from ..model.columns import Floats
from ..present.blocks import Figure
from ..present.scene import Colour, Scene
from .drawing import draw
from .sketch import DASH, FONTS, WHITE, Hint, Inset, Lines, Patches, Sketch, Words
from .text import one_line, printable

_BORDER = 12
_ANCHORS: dict[float, str] = {0: "start", 0.5: "middle", 1: "end"}


def scene_svg(scene: Scene, size: tuple[int, int], axes: Floats | None = None) -> str:
    """A document of that width and height, seen along `axes` (rows: right, up, towards), or the scene's own."""
    width, height = size
    figure = Figure("", scene if axes is None else replace(scene, axes=axes))
    picture = draw(figure, Sketch(max(width - 2 * _BORDER, 60)), max(height - 2 * _BORDER, 60))
    sheet = Sketch(width, height)
    sheet.fill(0, 0, width, height, WHITE)
    sheet.items.append(Inset(_BORDER, _BORDER, picture))
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + sketch_svg(sheet, scene.legend.title if scene.legend else "")


def sketch_svg(sketch: Sketch, description: str) -> str:
    width, height = f"{sketch.width:.0f}", f"{sketch.height:.0f}"
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            f' font-family="{", ".join(FONTS)}, sans-serif" role="img" aria-label="{escape(one_line(description))}">',
            *_elements(sketch),
            "</svg>\n",
        ]
    )


def _code(colour: Colour) -> str:
    return "#" + bytes(round(255 * channel) for channel in colour).hex()


def _path(shapes: Floats) -> str:
    """Of [shape, corner, xy]."""
    pattern = "M" + "L".join(["%.1f %.1f"] * shapes.shape[1]) + "Z" * (shapes.shape[1] > 2)
    return pattern * len(shapes) % tuple(shapes.ravel().tolist())


def _elements(sketch: Sketch) -> Iterator[str]:
    for item in sketch.items:
        match item:
            case Lines() if len(item.ends):
                style = f'stroke-dasharray="{DASH[0]} {DASH[1]}"' if item.dashed else 'stroke-linecap="round"'
                pen = f'fill="none" stroke="{_code(item.colour)}" stroke-width="{item.width:.2f}" {style}'
                yield f'<path {pen} d="{_path(item.ends)}"/>'
            case Patches() if len(item.corners):
                yield f'<path fill="{_code(item.colour)}" d="{_path(item.wound)}"/>'
            case Words():
                turn = f" rotate({item.angle:.1f})" if item.angle else ""
                weight = ' font-weight="bold"' if item.bold else ""
                yield (
                    f'<text transform="translate({item.x:.1f} {item.y:.1f}){turn}" y="{item.drop:.1f}"'
                    f' font-size="{item.size:g}" fill="{_code(item.colour)}" text-anchor="{_ANCHORS[item.anchor]}"'
                    f"{weight}>{escape(item.text)}</text>"
                )
            case Hint():
                hint = escape(printable(item.text)).replace("\n", "&#10;")
                yield f'<path fill="none" data-hint="{hint}" d="{_path(item.ends[None])}"/>'
            case Inset():
                yield f'<g transform="translate({item.x:.1f} {item.y:.1f})">'
                yield from _elements(item.sketch)
                yield "</g>"
