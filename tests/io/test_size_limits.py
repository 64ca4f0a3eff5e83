"""Past a limit a file is refused, by a process whose memory is capped."""

import io
import subprocess
import sys
import zipfile

import pytest

from albp_rs.limits import MAX_ARCS, MAX_FILE_BYTES, MAX_TASKS
from support.tables import ods, xlsx

ROWS = [["task", "time"], ["a", 4], ["b", 5]]
SHEET = "xl/worksheets/sheet1.xml"
SCRIPT = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
import albp_rs
for path in sys.argv[1:]:
    try:
        print(albp_rs.read(path).num_tasks)
    except albp_rs.InputError as error:
        print(error)
"""


def edited(data, part, old, new):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert old in parts[part]
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name, content in parts.items():
            target.writestr(name, content.replace(old, new) if name == part else content)
    return out.getvalue()


def files():
    book = xlsx(ROWS)
    repeated = b'<table:table-row table:number-rows-repeated="900000"><table:table-cell '
    repeated += b'table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>'
    echo = b"".join(
        b'<row r="%d"><c r="A%d" t="s"><v>0</v></c></row>' % (n, n) for n in range(4, 3000)
    )
    long_text = edited(book, "xl/sharedStrings.xml", b"task", b"x" * 10**6)
    too_large = {
        "tasks.csv": b"task,time\n" + b"".join(b"%d,5\n" % n for n in range(MAX_TASKS + 1)),
        "rows.csv": b"task,time\n" + b"a,5\n" * 3_000_000,
        "wide.csv": b"task,time" + b"," * 5_000_000 + b"x\na,5",
        "tasks.alb": b"<number of tasks>\n999999999999\n<end>",
        "arcs.in2": b"2\n1\n1\n" + b"1,2\n" * (MAX_ARCS + 1),
        "values.json": b"[" + b"[]," * 5_000_000 + b"[]]",
        "unpacked.xlsx": edited(
            book, SHEET, b"<sheetData>", b" " * MAX_FILE_BYTES + b"<sheetData>"
        ),
        "corner.xlsx": xlsx(ROWS, finish=lambda _, sheet: sheet.write("XFD1048576", 1)),
        "echo.xlsx": edited(long_text, SHEET, b"</sheetData>", echo + b"</sheetData>"),
        "repeated.ods": edited(
            ods(ROWS),
            "content.xml",
            b"</table:table>",
            repeated + b"</table:table-row></table:table>",
        ),
    }
    return too_large, {"declared.xlsx": edited(book, SHEET, b'"A1:B3"', b'"A1:XFD1048576"')}


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
def test_files_past_a_limit(tmp_path):
    too_large, harmless = files()
    for name, data in (too_large | harmless).items():
        (tmp_path / name).write_bytes(data)
    with open(tmp_path / "big.csv", "wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    names = ["big.csv", *too_large, *harmless]
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT, *names], cwd=tmp_path, capture_output=True, text=True
    )
    *refused, read = run.stdout.splitlines()
    assert (run.stderr, read) == ("", "2")
    assert [line.partition(":")[0] for line in refused] == [f"{n} is too large" for n in names[:-1]]
