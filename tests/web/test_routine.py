"""Both ways in, the board, a what-if and a monthly close, in Chromium."""

import zipfile

import pytest
from playwright.sync_api import expect

import agrega
from tests.analysis.test_actuals import shop
from tests.importing.conftest import toy_exports, write
from tests.importing.test_other_inputs import BOM
from tests.importing.test_ready import BOXED, REBATED
from tests.web.acting import enter, go, on_board, press, profit, serious_findings

pytestmark = pytest.mark.long


def planned(page, server, tmp_path):
    agrega.write_case(shop(), tmp_path / "shop")
    page.goto(f"{server.url}#/{server.folder_draft(tmp_path / 'shop')}/board")
    press(page, "Solve")
    expect(profit(page)).to_have_text("1,350")


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ("Next", "Make the case and plan it", "sales", "Train set")),
        ("es", ("Siguiente", "Crear el caso y planificar", "ventas", "Tren de madera")),
    ],
)
def test_from_exports_to_a_plan(page, server, tmp_path, language, words):
    following, finish, sales, train = words
    page.add_init_script(f"localStorage.setItem('language', '{language}')")
    page.goto(server.url)
    page.locator(".chooser input").set_input_files(
        list(toy_exports(tmp_path / "exports", language).iterdir())
    )
    expect(page.locator("#totals")).to_contain_text("902")
    kind = page.locator(".file", has=page.get_by_role("heading", name=sales)).get_by_role("combobox").first
    kind.select_option("")
    expect(page.locator("#totals")).not_to_contain_text("902")
    kind.select_option("sales")
    expect(page.locator("#totals")).to_contain_text("902")
    assert serious_findings(page) == []

    press(page, following)
    page.locator("[data-key=product]").select_option(train)
    page.locator(f'[data-key="{train} 1"]').fill("777")
    assert serious_findings(page) == []
    press(page, following)
    page.locator("[data-key=currency]").fill("XYZ")
    with page.expect_response(lambda answer: "XYZ" in (answer.request.post_data or "")):
        page.keyboard.press("Tab")
    page.reload()
    expect(page.locator("[data-key=currency]")).to_have_value("XYZ")
    assert serious_findings(page) == []

    press(page, finish)
    expect(profit(page)).to_contain_text("XYZ")
    expect(on_board(page, train, 2)).to_have_text("777")
    assert serious_findings(page) == [] and not list(server.folder.glob("*.intake"))


def test_exports_in_doubt_are_not_ready_until_the_question_is_closed(page, server, tmp_path):
    page.goto(server.url)
    page.locator(".chooser input").set_input_files(list(write(tmp_path / "exports", BOM | REBATED).iterdir()))
    expect(page.locator(".banner.bad")).to_contain_text("Not ready")
    assert serious_findings(page) == []
    press(page, "Ignore it")
    expect(page.locator(".banner.good")).to_contain_text("Ready")
    press(page, "Ask again")
    expect(page.locator(".notes")).to_contain_text("“Rebate”")
    press(page, "Make the case and plan it")
    expect(page.locator(".board-page .banner.bad")).to_contain_text("Not ready")


def test_the_size_of_a_pack_is_answered_on_the_page(page, server, tmp_path):
    page.goto(server.url)
    page.locator(".chooser input").set_input_files(list(write(tmp_path / "exports", BOM | BOXED).iterdir()))
    page.get_by_label("P1: Box").fill("12")
    page.keyboard.press("Tab")
    expect(page.locator(".banner.good")).to_contain_text("Ready")
    expect(page.locator("#totals")).to_contain_text("7,200")


def test_from_questions_to_a_plan_by_keyboard(page, server):
    page.goto(server.url)
    press(page, "Begin")
    expect(page.get_by_label("Product 1")).to_be_focused()
    enter(page, "Chair", "100", "10", "4")
    expect(profit(page)).to_have_text("7,200")
    assert serious_findings(page) == []
    for first, answers, earned in (
        ("People who make it", ("1", "200", "80", "", "1"), "3,360"),  # It can make only 80 a month.
        ("Days that customers take", ("30",), "3,360"),
        ("Cash in the bank", ("5,000", "", "100"), "2,160"),
    ):
        page.get_by_role("button", name="Next").press("Enter")
        expect(page.get_by_label(first)).to_be_focused()
        enter(page, *answers)
        expect(profit(page)).to_have_text(earned)
    page.reload()
    expect(page.get_by_label("Cash in the bank")).to_have_value("5,000")
    press(page, "Open the whole plan")
    expect(on_board(page, "Chair", 1, nth=1)).to_have_text("80")


def test_a_decision_is_typed_pinned_and_freed(page, server, tmp_path):
    planned(page, server, tmp_path)
    page.get_by_role("grid").focus()
    for _row in range(3):
        page.keyboard.press("ArrowDown")
    page.keyboard.type("110\n")
    expect(page.locator(".broken")).to_contain_text("The load is more hours")
    expect(page.locator(".moved").first).to_have_text("-3")
    page.reload()
    expect(on_board(page, "Staff hours", 1)).to_have_class("bad")
    assert serious_findings(page) == []
    press(page, "Pin and plan the rest")
    expect(on_board(page, "Chair", 2, nth=1)).to_have_text("90")
    expect(on_board(page, "Chair", 1, nth=1)).to_have_class("open pinned")
    expect(profit(page)).to_have_text("1,319")
    page.get_by_role("button", name="Free: Units made, Chair, Jan 2027 = 110").click()
    expect(profit(page)).to_have_text("1,350")


def test_a_figure_leads_to_its_input_cell(page, server, tmp_path):
    planned(page, server, tmp_path)
    page.get_by_role("grid").press("ControlOrMeta+ArrowDown")
    on_board(page, "Cash", 2).click()
    for part in ("From customers", "Revenue · Jan 2027", "Revenue: Stool", "Price: Stool"):
        page.locator(".parts").get_by_role("button", name=part).click()
    expect(page.locator(".cursor")).to_have_text("6")
    page.get_by_label("Find a field").press_sequentially("shelf")
    page.keyboard.press("Enter")
    expect(page.locator(".hint strong")).to_have_text("Shelf life")


def test_a_what_if_leaves_the_base_until_it_is_adopted(page, server, tmp_path):
    planned(page, server, tmp_path)
    go(page, "What if")
    page.get_by_label("Name of the variant").fill("<b>Slump</b>")
    page.get_by_role("form", name="Change a figure").get_by_role("textbox").fill("-10")
    page.keyboard.press("Enter")
    expect(page.locator("[data-table=bridge]")).to_contain_text("<b>Slump</b>1,155")
    assert serious_findings(page) == []
    go(page, "Plan")
    expect(profit(page)).to_have_text("1,350")
    go(page, "Versions")
    press(page, "Adopt: <b>Slump</b>")
    expect(profit(page)).to_have_text("1,155")
    go(page, "Versions")
    press(page, "Approve: Before “<b>Slump</b>”")
    page.get_by_role("dialog").get_by_role("button", name="Approve").click()
    expect(page.get_by_role("button", name="Delete: Before")).to_have_count(0)
    press(page, "Compare")
    expect(page.locator("#inputs")).to_contain_text("Chair")
    assert serious_findings(page) == []


def test_a_month_is_closed(page, server, tmp_path):
    planned(page, server, tmp_path)
    go(page, "Monthly close")
    page.get_by_label("Units sold, Chair").fill("80")
    page.keyboard.press("Tab")
    expect(page.locator("#differences")).to_contain_text("Chair")
    press(page, "Work out the balances that I have not changed")
    expect(page.locator("#differences")).to_have_count(0)
    page.reload()
    expect(page.locator("#bridge .value").first).to_have_text("328")
    assert serious_findings(page) == []
    press(page, "Close and roll on")
    press(page, "Plan again")
    expect(page.locator("#decisions")).to_contain_text("Units made: ChairFeb 202710080")
    press(page, "Approve")
    expect(page.get_by_text("Approved", exact=True)).to_be_visible()
    assert serious_findings(page) == []
    with page.expect_download() as started:
        press(page, "Download the meeting's pack")
    assert sorted(zipfile.ZipFile(started.value.path()).namelist()) == [
        "case.xlsx",
        "plan against fact.html",
        "plan.xlsx",
        "report.html",
        "what changed.html",
    ]
