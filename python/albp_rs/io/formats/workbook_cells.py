"""Take the raw cells out of a workbook with calamine.

Calamine lays out every cell of a sheet's range, and ends the process if memory runs out. So this
file also runs as a script, under a memory cap, and imports nothing from the package.
"""

from __future__ import annotations

import contextlib
import io
import pickle
import sys
from typing import Any

MEMORY_CAP = 512 << 20


def extract(data: bytes, most_cells: int, most_text: int, only: str = "") -> tuple[str, Any]:
    """Return ("sheets", [(name, hidden, rows, merged), ...]), or a fault's kind and detail.

    In place of its rows, a sheet with too many cells has the row and column of its last one. If
    `only` names a sheet, the others have None.
    """
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    sheets: list[Any] = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            hidden = about.visible != SheetVisibleEnum.Visible
            if only and about.name.casefold() != only.casefold():
                sheets.append((about.name, hidden, None, []))
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells := (last_row + 1) * (last_column + 1)) > most_cells:
                sheets.append((about.name, hidden, (last_row, last_column), []))
                continue
            most_cells -= cells
            rows = sheet.to_python(skip_empty_area=False)
            most_text -= sum([len(cell) for row in rows for cell in row if type(cell) is str])
            if most_text < 0:
                return "memory", None
            sheets.append((about.name, hidden, rows, sheet.merged_cell_ranges or []))
    except PasswordError:
        return "password", None
    except MemoryError:
        return "memory", None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic is not an Exception.
        # Newer releases of calamine refuse a huge range themselves.
        return ("memory", None) if "limit exceeded" in str(error) else ("damaged", str(error))
    return "sheets", sheets


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    outcome = extract(sys.stdin.buffer.read(), int(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
    pickle.dump(outcome, sys.stdout.buffer)
