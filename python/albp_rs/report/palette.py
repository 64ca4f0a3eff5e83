"""One set of colours for the page, the workbook and the pictures."""

INK = "#1c2733"
MUTED = "#5d6b7a"
GRID = "#dfe4ea"
WASH = "#eff2f5"
ALERT = "#c2281d"
GOOD = "#23844a"
ACCENT = "#2f6fb0"

# Light enough to carry dark text, and neighbours differ in lightness as well as in hue.
BLUE, YELLOW, GREEN, RED, GREY = "#9cc3e8", "#fbd08a", "#9fd6b4", "#f3b3ad", "#c9d1da"
HUES = (BLUE, YELLOW, GREEN, RED, "#c6b8e8", "#e4e79b", "#8fd3d8", "#e9bfdc", "#d6c0a3")
STATIONS = (*HUES, GREY)

STEPS = {"setup": "#4a5868", "walk": "#b5651d", "wait": "#ffffff", "margin": "#e6e9ed"}
"""What is no task is dark or blank, so that it is never taken for one."""


def station_colour(number: int) -> str:
    """Return the colour of a station, counted from 1."""
    return STATIONS[(number - 1) % len(STATIONS)]
