"""A new field or decision has all that it needs. Each failure says what to add."""

import re
from functools import cache
from pathlib import Path

import pytest

import agrega
from agrega.case.schema.decisions import DECISIONS
from agrega.case.schema.easing import KINDS_OF_REMEDY
from agrega.case.schema.fields import RATE, SHARE, YEARLY
from agrega.case.schema.tables import TABLES
from agrega.model.model import formulate
from tests.random_cases import random_case
from tests.rules.checks import rows_of

SOURCE = Path(agrega.__file__).parent
DOCS = Path(__file__).parents[1] / "docs"
FIELDS = [(table.name, field) for table in TABLES.values() for field in table.fields.values()]
DERIVED = "".join(
    (SOURCE / "case" / name).read_text("utf-8") for name in ("case.py", "goods.py", "schema/goods.py")
)
SEEDS = range(200)
# These shape the case before a plan is made of it, or serve a study. The rules never read them.
PREPARED = {
    "calendar",
    "by_period",
    "scenarios",
    "pins",
    "collections",
    "demand_ahead",
    "family_items",
    "history",
    "open_questions",
}
NO_RULE = {
    "format", "name", "period", "start", "currency", "decimal", "date_order", "calendar", "cash_floor",
    "tax_last_year", "tax_year_before", "forecast_error", "error_persistence", "error_correlation",
    "history_format", "look_ahead", "growth", "fixed_assets", "other_assets", "other_debts", "equity",
    "wages_include_extra_pays",
}  # fmt: skip


@cache
def source(folder):
    return "\n".join(path.read_text("utf-8") for path in (SOURCE / folder).rglob("*.py"))


def lacking(test):
    return sorted({f"{table}.{field.name}" for table, field in FIELDS if not test(table, field)})


@pytest.mark.parametrize("folder", ["model", "ledger"])
def test_every_field_has_its_rule(folder):
    def is_read(table, field):
        used = re.search(rf"\.{field.attribute}\b", source(folder) + DERIVED)
        return used or table in PREPARED or field.name in NO_RULE

    assert not lacking(is_read), f"State the rule of these fields in src/agrega/{folder}/"


def test_every_field_is_drawn():
    cases = [random_case(seed).entries for seed in SEEDS]
    drawn = {
        (table, name) for case in cases for table in case for row in rows_of(case, table) for name in row
    }
    undrawn = lacking(lambda table, field: (table, field.name) in drawn or field.only_by_period)
    assert not undrawn, "Draw these fields in tests/draws/, so that every property is tried on them"


def test_every_field_has_a_spanish_name_of_its_own():
    def is_unique(table, field):
        return field.spanish and [x.spanish for x in TABLES[table].fields.values()].count(field.spanish) == 1

    assert not lacking(is_unique), "Give these fields a Spanish name that no other in their table has"


def test_roll_knows_of_every_field_that_is_a_state_or_a_date():
    def is_carried(table, field):
        is_state = re.search(r"before period 1|already|brought forward|so far", field.help, re.IGNORECASE)
        needs_rolling = (is_state or field.unit.type == "period") and table not in PREPARED
        return not needs_rolling or re.search(rf"\b{field.name}\b", source("analysis/roll"))

    assert not lacking(is_carried), "Carry these fields to the new start in src/agrega/analysis/roll/"


def test_every_rate_has_a_plausible_range():
    unranged = lacking(lambda _table, field: field.usual or field.unit not in (RATE, SHARE, YEARLY))
    assert not unranged, "Declare these fields with usual=(low, high)"


def test_every_limit_says_how_it_gives():
    def has_easing(table, field):
        if field.easing:
            return set(field.easing.kinds) <= set(KINDS_OF_REMEDY)
        is_limit = re.search(r"^(min|max)_|_(min|max)$", field.name)
        return not is_limit or field.name in ("max_times", "max_debt_to_ebitda")  # Neither is an amount.

    assert not lacking(has_easing), "Declare these fields with easing=floor(...) or easing=ceiling(...)"


def test_every_field_is_in_the_rules():
    rules = (DOCS / "rules.md").read_text("utf-8")

    def is_told(table, field):
        is_key = field.required or table in PREPARED or field.name in NO_RULE
        return is_key or re.search(rf"[`.]{field.name}`", rules)

    assert not lacking(is_told), "Say what these fields mean in docs/rules.md"


@cache
def modelled():
    return {key.decision for seed in SEEDS for key in formulate(random_case(seed)).decisions}


@pytest.mark.parametrize("name", DECISIONS)
def test_every_decision_is_modelled_replayed_told_and_drawn(name):
    assert f'"{name}"' in source("ledger"), f"Read {name} with books.decided in src/agrega/ledger/"
    assert name in modelled(), f"Decide {name} in src/agrega/model/, and draw a case for it in tests/draws/"
    for page in ("rules.md", "formulation.md"):
        assert f"`{name}" in (DOCS / page).read_text("utf-8"), f"Describe {name} in docs/{page}"


@pytest.mark.parametrize("seed", range(20))
def test_every_decision_of_the_model_can_be_pinned_and_written(seed):
    case = random_case(seed)
    for key in formulate(case).decisions:
        choices = case.choices(key.decision)
        assert key.period in choices.all.get(key.subject, ()), f"Add {key} to its decision's subjects"
        assert key.label is None or choices.find(key.label) == key.subject


def test_every_family_of_rows_is_in_the_formulation():
    page = (DOCS / "formulation.md").read_text("utf-8")
    limits = {name for _table, field in FIELDS for name in (field.name, _table)}
    families = {row.name[0] for seed in SEEDS for row in formulate(random_case(seed)).milp.rows} - limits
    stems = {re.sub(r"_(is|most|least|floor|if_any|if_none)$", "", family) for family in families}
    assert not sorted(stem for stem in stems if f"`{stem}" not in page), (
        "Describe these in docs/formulation.md"
    )
