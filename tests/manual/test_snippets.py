"""Every command and snippet in the manual is run."""

import json
import re
import shlex
import tomllib
from importlib.util import find_spec
from pathlib import Path

import pytest

import agrega
from agrega.cli import main
from tests.manual.pages import DOCS, PAGES, ROOT, blocks
from tests.web.serving import Server


def commands(page):
    """Those in blocks, and those in tables or in the text that name a real file."""
    lines = (x for block in blocks(page, "sh", "console") for x in block.splitlines())
    found = [match[0] for line in lines if (match := re.search(r"(?<![\"\w])agrega [^#&]*", line))]
    return [
        shlex.split(x)[1:] for x in (*found, *re.findall(r"`(agrega \w+ plant\.xlsx[^`]*)`", PAGES[page]))
    ]


@pytest.mark.long
@pytest.mark.parametrize("page", [x for x in PAGES if commands(x)])
def test_the_commands(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["new", "plant.xlsx", "--example", "plant"])
    for words in commands(page):
        if words[0] == "new":
            Path(words[1]).unlink(missing_ok=True)
        if "--scheduler" in words:  # tests/parallel/test_cluster.py has a real one.
            del words[words.index("--scheduler") : words.index("--scheduler") + 2]
        if words[0] == "serve":
            with Server(tmp_path, *words[1:]) as server:
                assert server.ask("/").status == 200
        else:
            few = ["--runs", "2"] if words[0] in ("stress", "simulate") else []
            assert main([*words, *few]) == 0, words


def test_every_block_is_of_a_kind_that_is_tried():
    kinds = {x for text in PAGES.values() for x in re.findall(r"^```(\w*)\n.*?^```", text, re.S | re.M)}
    assert kinds == {"sh", "console", "python", "json", "toml", "csv", "text"}
    assert [page for page in PAGES if blocks(page, "python", "toml", "csv")] == [
        "calendars.md",
        "mappings.md",
        "python.md",
    ]


def test_the_modules_that_the_pages_run_exist():
    names = {
        x
        for text in PAGES.values()
        for x in re.findall(r"python -m ((?:benchmark|tests|tools|windows)[\w.]*)", text)
    }
    assert len(names) > 5
    assert [x for x in names if not find_spec(x)] == []


def test_the_source_files_that_the_pages_name_exist():
    paths = {x for text in PAGES.values() for x in re.findall(r"`(\w+/[\w/-]+\.(?:py|csv|toml))`", text)}
    assert len(paths) > 20
    assert [x for x in paths if not any((top / x).exists() for top in (ROOT, ROOT / "src" / "agrega"))] == []


def test_the_json_is_json():
    assert all(json.loads(x) for page in PAGES for x in blocks(page, "json"))


def test_the_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(blocks("python.md", "python")), names)
    assert Path("plan", "report.html").exists()
    assert names["closed"].to_dict()["bridge"]["profit"]["steps"]["volume"] < 0


def test_every_function_is_on_the_python_page():
    assert [x for x in agrega.__all__ if f"`{x}" not in PAGES["python.md"] and x[0] != "_"] == []


def test_the_mapping(tmp_path):
    main(["new", str(tmp_path / "exports"), "--example", "exports"])
    mapping = tomllib.loads(blocks("mappings.md", "toml")[0])
    imported = agrega.import_case(tmp_path / "exports", mapping=mapping)
    tables = imported.case.to_dict()
    assert ([x["product"] for x in tables["products"]], tables["settings"]["tax_rate"]) == (["Toys"], 0.25)
    assert imported.to_dict()["tables"][0]["used"] == 576 * 3 / 4


@pytest.mark.long
def test_the_notebook_prints_what_it_shows(capsys):
    names = {}
    for cell in json.loads((DOCS / "classroom.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
            assert capsys.readouterr().out == "".join(cell["outputs"][0]["text"])
