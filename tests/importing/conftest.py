from pathlib import Path

import pytest

import agrega
from agrega._language import speaking
from agrega.files.example_exports import example_exports

EXPORTS = Path(__file__).parent / "exports"


def write(folder, files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8", newline="")
    return folder


def toy_exports(folder, language="en", months=36):
    with speaking(language):
        return write(folder, example_exports(months))


def notes(imported, kind=None):
    return " ".join(x["message"] for x in imported.to_dict()["notes"] if kind in (None, x["kind"]))


def totals(imported):
    return {x["name"]: x for x in imported.to_dict()["totals"]}


@pytest.fixture
def toys(tmp_path):
    return toy_exports(tmp_path / "exports")


@pytest.fixture
def imported(tmp_path):
    def run(files, **options):
        return agrega.import_case(write(tmp_path / "own", files), **{"start": "2027-01"} | options)

    return run


@pytest.fixture
def stored():
    def run(name, **options):
        return agrega.import_case(EXPORTS / name, **{"start": "2027-01"} | options)

    return run
