"""The chart of docs/scale.md, as SVG with both axes logarithmic."""

import math

WIDTH, HEIGHT = 720, 400
LEFT, RIGHT, TOP, BOTTOM = 64, 696, 76, 344
RATES = (5, 10, 20, 50, 100, 200, 500, 1000, 2000)
MILLISECONDS = (50, 100, 250, 500, 1000)
COLOURS = ("#b3412e", "#b07d0a", "#1f6f8b")
INK, FAINT = "#24292f", "#e3e6ea"


def latency_by_rate(series, limit_seconds):
    """`series` has, by name, pairs of a rate and a p99 in seconds."""
    limit = _y(limit_seconds * 1000)
    plot = f'x="{LEFT - 5}" y="{TOP}" width="{RIGHT - LEFT + 10}" height="{BOTTOM - TOP}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="13" fill="{INK}">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        f'<clipPath id="plot"><rect {plot}/></clipPath>',
        '<text x="16" y="26" font-size="16" font-weight="600">'
        "p99 of a post in milliseconds: simulated, not measured on AWS</text>",
        *(_line(_x(rate), TOP, _x(rate), BOTTOM) for rate in RATES),
        *(_line(LEFT, _y(ms), RIGHT, _y(ms)) for ms in MILLISECONDS),
        *(_text(_x(rate), BOTTOM + 20, f"{rate:,}", "middle") for rate in RATES),
        *(_text(LEFT - 10, _y(ms) + 4, f"{ms:,}", "end") for ms in MILLISECONDS),
        _text((LEFT + RIGHT) / 2, HEIGHT - 12, "Posts a second, one account in all", "middle"),
        _line(LEFT, limit, RIGHT, limit, f'stroke="{INK}" stroke-dasharray="5 4"'),
    ]
    left = LEFT
    for (name, points), colour in zip(series.items(), COLOURS, strict=True):
        # A run in which over 1% of the posts failed has no p99, and leaves the chart at the top.
        path = " ".join(f"{_x(rate):.1f},{_y(min(p99, 10) * 1000):.1f}" for rate, p99 in points)
        pen = f'stroke="{colour}" stroke-width="2.5" stroke-linejoin="round"'
        parts += [
            f'<polyline points="{path}" fill="none" {pen} clip-path="url(#plot)"/>',
            _line(left, 52, left + 20, 52, pen),
            _text(left + 26, 56, name, "start"),
        ]
        left += 56 + 7 * len(name)
    return "\n".join([*parts, "</svg>\n"])


def _x(rate):
    return LEFT + (RIGHT - LEFT) * _share(rate, RATES)


def _y(milliseconds):
    return BOTTOM - (BOTTOM - TOP) * _share(milliseconds, MILLISECONDS)


def _share(value, ticks):
    return math.log(value / ticks[0]) / math.log(ticks[-1] / ticks[0])


def _line(x1, y1, x2, y2, pen=f'stroke="{FAINT}"'):
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}" {pen}/>'


def _text(x, y, text, anchor):
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'
