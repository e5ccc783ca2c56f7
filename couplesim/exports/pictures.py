"""Charts as SVG and PNG."""

import textwrap

import vl_convert

from couplesim.views.story import Chart, Figure

# Labels are measured in Liberation Sans. Arial and Helvetica match it, and the margin allows for a wider fallback.
_MARGIN = {"left": 20, "right": 14, "top": 5, "bottom": 5}
_LOOK = {
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "axis": {"labelFontSize": 12, "titleFontSize": 12, "titleFontWeight": "normal", "gridColor": "#E6E6E6"},
    "view": {"stroke": None},
    "title": {"anchor": "start", "fontSize": 16, "subtitleFontSize": 11, "subtitleColor": "#444444", "offset": 12},
}


def _standalone(figure: Figure, width: int, captioned: bool) -> Chart:
    assert figure.chart is not None
    spec = figure.chart()
    spec |= {"width": width, "background": "white", "padding": _MARGIN, "config": spec["config"] | _LOOK}
    if captioned:  # a picture travels without its page, so it carries its own caveats
        spec["title"] = {
            "text": figure.title,
            "subtitle": [*textwrap.wrap(figure.finding, width // 6), "couplesim"],
            "frame": "bounds",
        }
    return spec


def as_svg(figure: Figure, width: int = 680, captioned: bool = True) -> str:
    return vl_convert.vegalite_to_svg(_standalone(figure, width, captioned), allowed_base_urls=[])


def as_png(figure: Figure) -> bytes:
    return vl_convert.svg_to_png(as_svg(figure), scale=2)
