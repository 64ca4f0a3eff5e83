"""One set of colours for the page, the workbook and the pictures."""

INK = "#1c2733"
MUTED = "#5d6b7a"
GRID = "#dfe4ea"
ALERT = "#c2281d"
ACCENT = "#2f6fb0"

# Light enough to carry dark text, and neighbours differ in lightness as well as in hue.
_STATIONS = (
    *("#9cc3e8", "#fbd08a", "#9fd6b4", "#f3b3ad", "#c6b8e8"),
    *("#e4e79b", "#8fd3d8", "#e9bfdc", "#d6c0a3", "#c9d1da"),
)


def station_colour(number: int) -> str:
    """Return the colour of a station, counted from 1."""
    return _STATIONS[(number - 1) % len(_STATIONS)]
