"""Random pins and scenarios."""

from tests.rules.dice import amount, period


def draw(case):
    if case.chance(0.25, "pins"):
        for pin in pins(case):
            if case.mostly(0.2, "pin", pin["decision"], pin.get("item")):
                case.add("pins", **pin)
    if case.chance(0.2, "scenarios"):
        case.add("scenarios", scenario="Slump", table="demand", times=0.8, until=period(2), **{"from": 2})
        case.add("scenarios", scenario="Dear", table="products", item="Chair", field="unit_cost", plus=2)
        case.add("scenarios", scenario="Dear", table="settings", field="tax_rate", value=0.35, weight=0.2)
    if case.chance(0.25, "year end"):
        case.settings.always(closing_period=period())
    if case.chance(0.05, "history"):
        case.settings.always(history_format=1)
        case.add("history", figure="demand", period=0, item="Chair", budget=10, planned=11, actual=12)
    if case.chance(0.05, "imported"):
        case.settings.always(wages_include_extra_pays=True)
        case.add("open_questions", question="Is the price for one?")


def pins(case):
    yield {"decision": "make", "item": "Chair", "period": period(), "max": amount(25, 40)}
    yield {"decision": "make", "period": period(2), "min": amount(1, 3)}
    yield {"decision": "subcontract", "item": "Chair", "max": amount(10, 40)}
    yield {"decision": "deliver_late", "item": "Chair", "max": amount(8, 12)}
    yield {"decision": "factor", "max": amount(0, 500)}
    yield {"decision": "pay_early", "period": period(), "value": 0}
    if "standard_hours" in case.settings:
        yield {"decision": "hire", "period": period(), "max": 1}
        yield {"decision": "dismiss", "period": period(), "value": 0}
        for name in case.names("sections", "section") or [None]:
            yield {"decision": "dismiss", "item": f"{name}:hired:1" if name else "hired:1", "value": 0}
        for name in case.names("sections", "section"):
            yield {"decision": "dismiss", "item": name, "max": 1}
        yield {"decision": "banked", "min": -2, "max": 3}
    for decision, table in (("borrow", "loans"), ("drawn", "credit_lines"), ("pay_in", "accounts")):
        for name in case.names(table):
            yield {"decision": decision, "item": name, "max": amount(400, 900)}
    for name in sorted(set(case.names("promotions", "promotion"))):
        yield {"decision": "promote", "item": name, "value": 1}
    for row in case.rows.get("recipes", []):
        yield {"decision": "make", "item": f"{row['product']}:{row['recipe']}", "max": amount(15, 30)}
    for name in case.names("materials", "material"):
        yield {"decision": "buy", "item": name, "max": amount(40, 90)}
    if any(line["name"] == "Line" and "max_limit" in line for line in case.rows.get("credit_lines", [])):
        yield {"decision": "open_line", "item": "Line", "value": 1}
