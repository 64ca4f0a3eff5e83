"""Look inside a workbook before calamine does: for its size, and for what calamine hides."""

from __future__ import annotations

import contextlib
import io
import re
import zipfile
import zlib
from typing import NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.formats.files import FILE_LIMIT
from albp_rs.limits import MAX_FILE_BYTES

XLS_ERROR = "#ERROR!"
TOO_LARGE = "#SHEET TOO LARGE!"
"""The one cell of a sheet that was left out for its size, so that the others can be read."""

_LEFT_OUT = (
    b'<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>%s</v></c></row></sheetData>'
    b"</worksheet>" % TOO_LARGE.encode()
)
_SMALL_XML = 4 << 20
_LONGEST_SMALL_TEXT = 2000
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=)["']e["']""")
_UNCALCULATED = re.compile(
    rb'<c( r="\w+"(?: s="\d+")?)(?: t="n")?><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'office:string-value=""(?=[^<>]{0,200}value-type="error")')
# The records BOOLERR and FORMULA, up to the byte that marks their value as an error.
_XLS_CONSTANT = re.compile(rb"(\x05\x02\x08\x00.{6})[\x00\x07\x0f\x17\x1d\x24\x2a]\x01", re.S)
_XLS_FORMULA = re.compile(rb"(\x06\x00.[\x00-\x03].{6})\x02\x00.(\x00\x00\x00\xff\xff)", re.S)
# Anything but a cell from A1 to BZ9999, or a row up to 9999.
_FAR_CELL = re.compile(
    rb'<(?:\w+:)?(?:c(?=[\s>/])(?! r="[AB]?[A-Z]\d{1,4}"(?: [st]="\w+")*\s?/?>)'
    rb'|row(?=[\s>/])(?! r="\d{1,4}"))'
)


class Prepared(NamedTuple):
    """A workbook that is ready for calamine."""

    data: bytes
    is_small: bool = False
    """Whether it is sure to fit in memory."""
    hides_seconds: bool = True
    repeats_widely: bool = False
    """Whether it repeats rows so often that calamine may turn it down for its size."""
    true_means_error: bool = False
    percents: frozenset[float] = frozenset()


def prepare(data: bytes, source: str, most_rows: int) -> Prepared:
    """Check the unpacked size, and make error cells visible: calamine returns them as blanks."""
    if not data.startswith(b"PK"):
        shown = _XLS_FORMULA.sub(b"\\1\x01\x00\x01\\2", _XLS_CONSTANT.sub(b"\\1\x01\x00", data))
        return Prepared(shown, true_means_error=shown != data)
    parts = _unpack(data, source)
    if "content.xml" not in parts and not any(name.startswith("xl/") for name in parts):
        raise InputError(f"{source} is an archive or a document, not a workbook.")
    sheets = {n: xml for n, xml in parts.items() if _is_sheet(n)}
    shown_parts = {
        name: _LEFT_OUT if _has_more_rows(xml, most_rows) else _show_errors(xml)
        for name, xml in sheets.items()
    }
    if b'value-type="error"' in parts.get("content.xml", b""):
        shown_parts["content.xml"] = _ODS_ERROR.sub(b"", parts["content.xml"])
    if any(xml != parts[name] or xml is _LEFT_OUT for name, xml in shown_parts.items()):
        parts |= shown_parts
        data = _pack(parts)
    repeats = re.search(rb'rows-repeated="\d{4}', parts.get("content.xml", b"")) is not None
    hides_seconds = _hides_seconds(parts.get("xl/styles.xml"))
    return Prepared(data, _is_small(parts, sheets), hides_seconds, repeats, False, _percents(parts))


def _is_sheet(name: str) -> bool:
    return "sheets/" in name and name.endswith(".xml")


def _has_more_rows(xml: bytes, most: int) -> bool:
    return xml.count(b"</row>") > most and xml.count(b"<v>") + xml.count(b"<is>") > most


def _unpack(data: bytes, source: str) -> dict[str, bytes]:
    try:
        if data.count(b"PK\x01\x02") > 20_000:
            raise too_large(source, "over 20,000 parts", "20,000")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = sorted(archive.infolist(), key=lambda member: member.file_size)
            size, left_out = sum(member.file_size for member in members), {}
            while size > MAX_FILE_BYTES and _is_sheet(members[-1].filename):
                size -= members[-1].file_size
                left_out[members.pop().filename] = _LEFT_OUT
            if size > MAX_FILE_BYTES:
                raise too_large(source, f"{size:,} bytes once unpacked", FILE_LIMIT)
            if any(
                m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members
            ):
                raise NotImplementedError("a compression that workbooks do not use")
            # Reading stops at the declared size and checks the sum, so a false size is caught.
            return {m.filename: archive.open(m).read(m.file_size + 1) for m in members} | left_out
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise damaged(source, str(error)) from None


def damaged(source: str, detail: str) -> InputError:
    """Return the error for a workbook that cannot be opened."""
    return InputError(
        f"{source} is a damaged or cut-off workbook ({detail[:100]}). Open it in a spreadsheet "
        "program and save it again."
    )


def _pack(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return packed.getvalue()


def _show_errors(xml: bytes) -> bytes:
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR_CELL.sub(rb'\1"str"', xml)
    if b"<f" in xml:
        xml = _UNCALCULATED.sub(rb'<c\1 t="str"><v>#FORMULA NOT CALCULATED!</v></c>', xml)
    return xml


def _is_small(parts: dict[str, bytes], sheets: dict[str, bytes]) -> bool:
    xml = [content for name, content in parts.items() if not name.startswith("xl/media/")]
    if not sheets or "content.xml" in parts or sum(map(len, xml)) > _SMALL_XML:
        return False
    if any(name.endswith("workbook.bin") for name in parts):
        return False
    for content in xml:
        if b"sheetData" in content and _FAR_CELL.search(content):
            return False
        # Every cell gets its own copy of a shared text, and declared counts are reserved.
        if b"<sst" in content or b":sst" in content:
            if re.search(rb"ount=.\d{7}", content):
                return False
            if max(map(len, content.split(b"si>"))) > _LONGEST_SMALL_TEXT:
                return False
    return True


def _hides_seconds(styles: bytes | None) -> bool:
    """Whether any cell may be shown as h:mm. Only XLSX files are searched for such a format."""
    if styles is None:
        return True
    used = styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0]
    return bool(
        re.search(rb'numFmtId="(18|20)"', used)
        or re.search(rb'(?i)formatCode="[^"]{0,20}h\]?\\?:mm(?!\\?:)', styles)
    )


def _percents(parts: dict[str, bytes]) -> frozenset[float]:
    """Return the numbers that some cell shows as a percentage, since calamine gives no formats."""
    found = re.findall(rb'"percentage" office:value="([^"]*)"', parts.get("content.xml", b""))
    styles = parts.get("xl/styles.xml", b"")
    codes = {b"9", b"10", *re.findall(rb'numFmtId="(\d+)" formatCode="[#0.,\\ ]{1,20}%', styles)}
    used = styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0]
    formats = enumerate(re.findall(rb'<xf [^<>]*?numFmtId="(\d+)"', used))
    if shown := b"|".join([b"%d" % at for at, code in formats if code in codes][:200]):
        cell = re.compile(rb' s="(?:%s)"(?: t="n")?>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)<' % shown)
        found += [v for name, xml in parts.items() if _is_sheet(name) for v in cell.findall(xml)]
    with contextlib.suppress(ValueError):
        return frozenset(map(float, found))
    return frozenset()
