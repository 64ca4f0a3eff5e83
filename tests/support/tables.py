"""Files for the readers' tests, and what an instance holds in a form that is easy to compare."""

import csv
import datetime as dt
import io
import re

import pytest

import albp_rs


def from_text(text, encoding_used="utf-8", **options):
    return albp_rs.read(io.BytesIO(text.encode(encoding_used)), **options)


def from_sheets(sheets, **options):
    return albp_rs.read(io.BytesIO(xlsx(sheets)), **options)


def refusal(read, *source, **options):
    with pytest.raises(albp_rs.InputError) as caught:
        read(*source, **options)
    return str(caught.value)


def outline(instance):
    """Return such as ``a=4 b=2.5 | a>b``, with the arcs sorted."""
    times = " ".join(f"{task}={float(time):g}" for task, time in instance.times.items())
    return f"{times} | {' '.join(sorted(f'{a}>{b}' for a, b in instance.precedences))}".strip()


def notes(instance):
    return "\n".join(instance.notes)


def delimited(rows, separator=",", ending="\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=ending).writerows(rows)
    return out.getvalue()


def xlsx(sheets, clock_format="mm:ss", finish=None):
    """Build a workbook from rows, or from rows by sheet name. A name in brackets is hidden."""
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        formats = {dt.timedelta: clock_format, dt.date: "d-mmm"}
        formats = {kind: book.add_format({"num_format": code}) for kind, code in formats.items()}
        for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(name.strip("()"))
            sheet.hide() if name.startswith("(") else sheet.activate()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    write = sheet.write_string if isinstance(cell, str) and cell else sheet.write
                    write(row, column, cell, formats.get(type(cell)))
        if finish:
            finish(book, sheet)
    return out.getvalue()


def xls(rows):
    import xlwt

    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell == "#REF!":
                sheet.row(row).set_cell_error(column, cell)
            elif isinstance(cell, dt.timedelta):
                style = xlwt.easyxf(num_format_str="mm:ss")
                sheet.write(row, column, cell / dt.timedelta(days=1), style)
            elif cell is not None:
                sheet.write(row, column, cell)
    book.save(out)
    return out.getvalue()


def ods(rows):
    from odf import opendocument, table, text

    document, sheet, out = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="A"),
        io.BytesIO(),
    )
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for cell in cells:
            if isinstance(cell, str):
                element = table.TableCell(valuetype="string")
                element.addElement(text.P(text=cell))
            elif isinstance(cell, dt.timedelta):
                minutes, seconds = divmod(cell.seconds, 60)
                clock = f"PT00H{minutes:02}M{seconds:02}S"
                element = table.TableCell(valuetype="time", timevalue=clock)
            else:
                value = {} if cell is None else {"valuetype": "float", "value": cell}
                element = table.TableCell(**value)
            row.addElement(element)
    document.spreadsheet.addElement(sheet)
    document.write(out)
    return out.getvalue()


def warnings(instance):
    return "\n".join(instance.warnings)


def advised(message):
    """Return the keywords of `read` for each flag that a message advises, in their order."""
    found = []
    for flag, value in re.findall(r"--([a-z-]+) ('[^']+'|\S*[\w%])", message):
        keyword = {"column": "roles", "skip-row": "skip_rows", "keep-row": "keep_rows"}.get(flag)
        found.append({keyword or flag.replace("-", "_"): value.strip("'")})
    return found
