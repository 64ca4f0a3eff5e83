"""Turn bytes into text, whichever encoding they were saved in."""

from __future__ import annotations

import codecs
import contextlib
import re

from albp_rs.errors import InputError

# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1254", "gb18030", "cp932", "cp949", "cp950", "cp1251", "cp1250")
_OLD_WESTERN = ("cp850", "mac-roman")
_SAMPLE = 1 << 16

# Each script's everyday letters, in its usual code page. Korean's are a subset of Chinese's.
_EVERYDAY = (
    ("cp949", rb"(?:[\xb0-\xc8\xa1-\xa3][\xa1-\xfe]|[\x00-\x7f])*"),
    ("gb18030", rb"(?:[\xb0-\xd7\xa1-\xa3][\xa1-\xfe]|[\x00-\x7f])*"),
    ("cp932", rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc]|[\x00-\x7f])*"),
    ("cp1251", rb"[\x00-\x7f\xc0-\xff\xa8\xb8\xb9\x96\x97]*"),
    ("cp950", rb"(?:[\xa1-\xc6][\x40-\xfe]|[\x00-\x7f])*"),
)


def decode(data: bytes, source: str, encoding: str | None, notes: list[str]) -> str:
    """Return a file's text with `\\n` line ends. A guessed code page is added to `notes`."""
    text = _decode(data, source, encoding, notes).lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # DOS ends a file with Ctrl-Z, and fixed-width exports pad with NUL.
    text = text.replace("\x00", "").rstrip("\x1a \n")
    if not text.strip():
        raise InputError(f"{source} is empty.")
    if text.startswith("```") and text.endswith("\n```"):
        return "\n" + text[:-4].partition("\n")[2]
    return text


def _decode(data: bytes, source: str, encoding: str | None, notes: list[str]) -> str:
    stated = encoding or _marked(data)
    try:
        return data.decode(stated or "utf-8")
    except LookupError:
        raise InputError(f"--encoding {encoding}: unknown. Try utf-8 or cp1252.") from None
    except ValueError as error:
        if encoding or stated not in (None, "utf-8"):
            raise InputError(
                f"{source} is not valid {stated} text ({error}). It may be cut off; "
                "save it again, or name its encoding with --encoding."
            ) from None
    mixed = data.decode("utf-8", "surrogateescape")
    sample = mixed[:_SAMPLE]
    strays = len(re.findall("[\udc80-\udcff]", sample))
    if stated or len(re.findall("[^\x00-\x7f\udc80-\udcff]", sample)) > strays:
        notes.append("The text is UTF-8, but for stray bytes that were read as cp1252.")
        return mixed.translate(
            {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        )
    page = _code_page(data)
    notes.append(f"The text is not UTF-8, and was read as {page}; --encoding names another.")
    return data.decode(page)


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 > 4 * low.count(0):
            return name
    return None


def _code_page(data: bytes) -> str:
    """Choose the code page that spells most known headers, and failing that most letters."""
    from albp_rs.io.table.vocabulary import count_known

    sample = data[:_SAMPLE].rpartition(b"\n")[0] or data[:_SAMPLE]
    pages = [*_CODE_PAGES, *_OLD_WESTERN, "latin-1"]
    # Western accents come singly; other scripts come in runs.
    in_runs = sum(map(len, re.findall(rb"(?:[\x81-\xfe][\x40-\x7e]?){3,}", sample)))
    if in_runs > 0.6 * len(re.findall(rb"[\x80-\xff][\x40-\x7e]?", sample)) > 0:
        pages[:0] = [page for page, letters in _EVERYDAY if re.fullmatch(letters, sample)]
    scores: dict[str, int] = {}
    for page in dict.fromkeys(pages):
        head = sample[:4096].decode(page, "replace")
        scores[page] = count_known(re.split(r'[,;\t|"\r\n]+', head))
    for page in sorted(scores, key=lambda page: -scores[page]):
        with contextlib.suppress(ValueError):
            data.decode(page)
            return page
    raise AssertionError("latin-1 decodes any bytes")
