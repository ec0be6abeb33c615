"""Small cases as files, for the readers' tests."""

import pytest
from openpyxl import Workbook

from agrega.case.problems import CaseError
from agrega.files.read import read

PLAIN = {
    "products": "product,price\nChair,50\nTable,120",
    "demand": "product,1,2,3\nChair,10,20,30\nTable,1,2,3",
}
DEMAND = [{"product": "Chair", "values": [10, 20, 30]}, {"product": "Table", "values": [1, 2, 3]}]
SHEETS = {
    "products": [["product", "price"], ["Chair", 50], ["Table", 120]],
    "demand": [["product", 1, 2, 3], ["Chair", 10, 20, 30], ["Table", 1, 2, 3]],
}


def folder(where, **tables):
    """PLAIN with these tables instead. None leaves a table out."""
    path = where / f"case{len(list(where.iterdir()))}"
    path.mkdir()
    for name, text in (PLAIN | tables).items():
        if text is not None:
            (path / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def workbook(where, change=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in (SHEETS | sheets).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    path = where / f"case{len(list(where.iterdir()))}.xlsx"
    book.save(path)
    return path


def errors(path):
    with pytest.raises(CaseError) as caught:
        read(path)
    return [problem for problem in caught.value.problems if problem.severity == "error"]


def only_error(path):
    (error,) = errors(path)
    return error


def warnings(case):
    return " | ".join(map(str, case.warnings))
