"""Pieces of messages. Users' text passes through here, so it cannot steer a terminal."""

from collections.abc import Iterable, Sequence

from albp_rs.errors import InputError

_LONGEST_TEXT = 80
_MOST_FAULTS = 20


def safe(text: str) -> str:
    """Return text with its control characters spelt out, cut short if it is very long."""
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 3] + "..."
    return text if text.isprintable() else "".join(_spelt(letter) for letter in text)


def _spelt(letter: str) -> str:
    return letter if letter.isprintable() else ascii(letter)[1:-1]


def quoted(value: object) -> str:
    """Show any value that was refused."""
    try:
        return safe(repr(value) if isinstance(value, str) else str(value))
    except (ValueError, RecursionError):  # too many digits, or nested too deeply, to print
        return f"a huge {type(value).__name__}"


def listing(names: Iterable[str], most: int = 8, last: str = "and") -> str:
    """Return ``a, b and c``, or ``a, b and 7 more``."""
    every = list(names)
    shown = [safe(name) for name in every[:most]]
    if len(every) > most:
        shown.append(f"{len(every) - most} more")
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def chain(names: Sequence[str], most: int = 30) -> str:
    """Return ``a -> b -> c``, leaving out the middle of a very long chain."""
    if len(names) > most:
        names = [*names[: most - 5], f"({len(names) - most} more)", *names[-5:]]
    return " -> ".join(map(safe, names))


def counted(count: int, noun: str) -> str:
    """Return ``1 station`` or ``3 stations``."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return `` Did you mean ...?`` if a known word is near, and otherwise nothing."""
    from difflib import get_close_matches

    near = get_close_matches(word[:_LONGEST_TEXT], list(known), n=1)
    return f" Did you mean {quoted(near[0])}?" if near else ""


def option(keyword: str) -> str:
    """Name an option both as a keyword and as a flag."""
    flag = "from" if keyword == "from_result" else keyword.replace("_", "-")
    return f"{keyword} (--{flag})"


def refuse_warnings(warnings: Sequence[str]) -> None:
    """Raise any warnings as one error, as ``strict`` asks."""
    if warnings:
        raise refusal([f"With {option('strict')}, a warning is an error:", *warnings])


def refusal(faults: Sequence[str]) -> InputError:
    """Return one error that lists the faults."""
    lines = list(faults[:_MOST_FAULTS])
    if len(faults) > _MOST_FAULTS:
        lines.append("There are more faults; mend these first.")
    return InputError("\n".join(lines))
