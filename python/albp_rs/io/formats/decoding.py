"""Turn bytes into text, whichever encoding they were saved in."""

from __future__ import annotations

import codecs
import re

from albp_rs.errors import InputError
from albp_rs.io.formats.remarks import Remarks

# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 16


def decode(data: bytes, source: str, encoding: str | None, remarks: Remarks) -> str:
    """Return a file's text with `\\n` line ends. A guessed code page is added to `remarks`."""
    text = _decode(data, source, encoding, remarks).lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # DOS ends a file with Ctrl-Z, and fixed-width exports pad with NUL.
    text = text.replace("\x00", "").rstrip("\x1a \n")
    if not text.strip():
        raise InputError(f"{source} is empty.")
    if text.startswith("```") and text.endswith("\n```"):
        return "\n" + text[:-4].partition("\n")[2]
    return text


def _decode(data: bytes, source: str, encoding: str | None, remarks: Remarks) -> str:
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
        remarks.notes.append("The text is UTF-8, but for stray bytes that were read as cp1252.")
        return mixed.translate(
            {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        )
    from albp_rs.io.formats.code_pages import likeliest

    page, *rivals = likeliest(data)
    said = f"The text is not UTF-8, and was read as {page}"
    if rivals:
        remarks.warnings.append(
            f"{said}, but could as well be {rivals[0]}. If names look wrong, pass --encoding "
            f"{rivals[0]}; if they look right, --encoding {page}."
        )
    else:
        remarks.notes.append(f"{said}; --encoding names another.")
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
