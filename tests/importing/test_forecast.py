import json
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter

import agrega
from agrega.cli import main
from tests.helpers import seeds
from tests.importing.conftest import write

YEAR = [50, 50, 60, 80, 120, 160, 200, 160, 100, 80, 70, 70]
MONTHS = [f"{y}-{m:02}" for y in (2024, 2025, 2026) for m in range(1, 13)]
SHAPES = {
    "across": f"product,{','.join(MONTHS)}\nChair,{','.join(map(str, YEAR * 3))}",
    "numbered": f"product,{','.join(map(str, range(1, 37)))}\nChair,{','.join(map(str, YEAR * 3))}",
    "down": "month,Chair\n" + "\n".join(f"{m},{x}" for m, x in zip(MONTHS, YEAR * 3, strict=True)),
    "long": "product,period,demand\n"
    + "\n".join(f"Chair,{m},{x}" for m, x in zip(MONTHS, YEAR * 3, strict=True)),
    "long, numbered": "producto;periodo;demanda\n"
    + "\n".join(f"Chair;{t};{x}" for t, x in enumerate(YEAR * 3, 1)),
    "lines": "Item,Date,Qty\n"
    + "\n".join(f"Chair,{m}-{d},{x / 2}" for m, x in zip(MONTHS, YEAR * 3, strict=True) for d in (10, 27)),
}


def one(values, periods=12):
    found = agrega.forecast({"A": values}, periods=periods).to_dict()
    return found["forecasts"]["A"], " ".join(found["series"][0]["remarks"] + found["notes"])


@pytest.mark.parametrize("shape", SHAPES)
def test_a_season_that_repeats_goes_on_in_any_shape(shape, tmp_path, capsys):
    file = write(tmp_path, {"history.csv": SHAPES[shape]}) / "history.csv"
    assert main(["forecast", str(file), "--periods", "12", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["forecasts"] == {"Chair": pytest.approx(YEAR, rel=0.05)}


def test_a_data_frame_and_a_case_are_histories():
    frame = pd.DataFrame([YEAR * 3], index=pd.Index(["Chair"], name="product"), columns=MONTHS)
    case = agrega.build_case({"products": [{"product": "Chair"}], "demand": frame})
    for history in (frame, case):
        assert agrega.forecast(history).forecasts["Chair"] == pytest.approx(YEAR, rel=0.05)


def test_growth_goes_on():
    assert 470 < one(list(range(100, 460, 10)))[0][5] <= 520


def test_a_short_fall_is_not_followed_to_zero():
    values, _told = one([480, 620, 560, 200, 260, 250, 180, 190, 90, 70, 240, 60, 140])
    assert min(values) > 30


def test_an_incomplete_last_month_is_not_learnt_from():
    values, told = one([*YEAR * 3, 6], 11)
    assert "incomplete" in told and values == pytest.approx(YEAR[1:], rel=0.05)


def test_an_outlier_is_set_aside():
    values, told = one([100, 104, 97, 101] * 7 + [100, 900, 98, 103, 99, 100, 102, 97])
    assert "one-offs" in told and max(values) < 115


def test_a_dead_item_gets_nothing_and_a_new_one_its_own_level():
    found = agrega.forecast(
        {"Old": [80] * 24 + [0] * 12, "New": [0] * 30 + [40] * 6, "Same": [90] * 36}
    ).forecasts
    assert found["Old"] == [0] * 12 and found["New"] == pytest.approx([40] * 12, rel=0.05)


def test_intermittent_demand_gets_its_rate():
    values, told = one([0, 0, 9, 0, 0, 0, 0, 12, 0, 9, 0, 0, 0, 0, 0, 11, 0, 0] * 2)
    assert "now and then" in told and 1.5 < np.mean(values) < 3.2


def test_the_backtest_measures_the_noise():
    noise = np.random.default_rng(1).normal(1, 0.2, (30, 48))
    found = agrega.forecast({f"P{n}": list(row * (YEAR * 4)) for n, row in enumerate(noise)}).to_dict()
    assert 0.18 < found["settings"]["forecast_error"] < 0.28 and found["settings"]["error_correlation"] < 0.1
    assert found["backtest"]["error"] < found["backtest"]["same_as_last_year"]


@pytest.mark.parametrize("seed", seeds(8, 200))
def test_no_forecast_is_negative_or_outside_its_band(seed):
    chance = np.random.default_rng(seed)
    values = chance.normal(5, 20, (4, chance.integers(1, 50))) * chance.integers(0, 2, (4, 1))
    values[0, 0] = 3
    for x in agrega.forecast({f"P{n}": list(row) for n, row in enumerate(values)}).to_dict()["series"]:
        assert all(
            0 <= low <= middle <= high
            for low, middle, high in zip(x["low"], x["forecast"], x["high"], strict=True)
        )


def test_out_writes_a_page_and_a_table_of_demand(toys, tmp_path):
    assert main(["forecast", str(toys / "sales.csv"), "--out", str(tmp_path / "out")]) == 0
    case = agrega.read_case(tmp_path / "out" / "demand.xlsx")
    assert (case.period_names[0], len(case.products)) == ("Jan 2027", 4) and case.settings.forecast_error > 0
    assert "Likely range" in (tmp_path / "out" / "forecast.html").read_text("utf-8")


def dated(rows, first_year, periods=12):
    months = [f"{first_year + t // 12}-{t % 12 + 1:02}" for t in range(len(rows[0]))]
    frame = pd.DataFrame(
        rows, index=pd.Index([f"P{n}" for n in range(len(rows))], name="product"), columns=months
    )
    return agrega.forecast(frame, periods=periods)


@pytest.mark.parametrize(
    ("months", "at", "ratio"), [(24, 12, 2.1), (24, 17, 0.5), (36, 24, 1.5), (36, 31, 0.6)]
)
def test_a_step_under_a_season_is_not_taken_for_a_trend(months, at, ratio):
    true = np.resize(YEAR, months + 12) * np.where(np.arange(months + 12) >= at, ratio, 1)
    values, told = one(list(true[:months] * np.random.default_rng(at).normal(1, 0.04, months)))
    assert "level changed" in told and sum(values) == pytest.approx(true[months:].sum(), rel=0.05)


def test_steady_growth_under_a_season_is_no_step():
    values, told = one(list(np.resize(YEAR, 24) * 1.3 ** (np.arange(24) / 12)))
    assert "level changed" not in told and sum(values) > 1.1 * 1.3 * 1.15 * sum(YEAR)


@pytest.mark.parametrize("empty", [(34, 35), (28, 29, 30)])
def test_a_stock_out_is_not_demand(empty):
    past = [0 if t in empty else x for t, x in enumerate(YEAR * 3)]
    found = agrega.forecast({"A": past, "B": [900] * 36}).to_dict()["series"][0]
    assert found["forecast"] == pytest.approx(YEAR, rel=0.05) and "stock-out" in found["remarks"][-1]


def test_a_closure_of_every_august_is_no_stock_out():
    assert one(([100] * 7 + [0] + [100] * 4) * 3)[0][7] < 5


@pytest.mark.parametrize("change", [2, -0.4])
def test_a_peak_or_a_trough_moves_with_easter(change):
    true = np.array(
        [100 * (1 + change * (easter(y).month == m)) for y in range(2023, 2029) for m in range(1, 13)]
    )
    found = dated([true[:48] * np.random.default_rng(1).normal(1, 0.03, 48)], 2023, 24)
    assert found.forecasts["P0"] == pytest.approx(true[48:], rel=0.1)


def test_an_april_peak_stays_if_it_stayed_when_easter_was_in_march():
    april = [100, 100, 100, 400] + [100] * 8
    assert dated([april * 3], 2024).forecasts["P0"][2:4] == pytest.approx([100, 400], rel=0.02)
    assert "If that is Easter" in dated([april * 2], 2025).to_dict()["series"][0]["remarks"][-1]


def test_weeks_move_with_easter():
    mondays = [date(2023, 1, 2) + timedelta(weeks=n) for n in range(209 + 20)]
    true = [600 if 0 < (easter(day.year) - day).days < 14 else 100 for day in mondays]
    frame = pd.DataFrame({"Date": mondays[:209], "Item": "Egg", "Qty": true[:209]})
    values = agrega.forecast(frame, periods=20).forecasts["Egg"]
    assert [x > 300 for x in values] == [x > 300 for x in true[209:]]


@pytest.mark.parametrize("seed", seeds(4, 40))
def test_items_and_markets_add_up_to_the_forecast_of_their_total(seed):
    chance = np.random.default_rng(seed)
    sold = (chance.random((40, 3, 36)) < chance.choice([0.05, 0.15, 0.5])) * chance.integers(
        1, 9, (40, 3, 36)
    )
    cells = [(f"P{x}", f"M{y}", MONTHS[t], sold[x, y, t]) for x, y, t in np.ndindex(sold.shape)]
    frame = pd.DataFrame(cells, columns=["Item", "Market", "Month", "Qty"])
    by_market, by_item = (agrega.forecast(x).forecasts for x in (frame, frame.drop(columns="Market")))
    total = sum(agrega.forecast({"All": sold.sum(axis=(0, 1)).tolist()}).forecasts["All"])
    assert all(by_market[name] == pytest.approx(by_item[name], abs=1e-3) for name in by_item)
    assert sum(map(sum, by_item.values())) == pytest.approx(total, rel=0.06)


def test_rare_sellers_add_up_to_the_very_forecast_of_their_total():
    chance = np.random.default_rng(3)
    sold = (chance.random((200, 36)) < 0.05) * chance.integers(1, 9, (200, 36))
    found = agrega.forecast({f"P{n}": row.tolist() for n, row in enumerate(sold)}).forecasts
    assert sum(map(sum, found.values())) == pytest.approx(sum(one(sold.sum(axis=0).tolist())[0]), rel=1e-3)


def test_noisy_items_keep_the_growth_that_only_their_total_shows():
    sold = np.random.default_rng(3).gamma(6, 1, (200, 36)) * np.linspace(10, 14, 36)
    found = agrega.forecast({f"P{n}": row.tolist() for n, row in enumerate(sold)}).forecasts
    assert sum(map(sum, found.values())) == pytest.approx(sum(one(sold.sum(axis=0).tolist())[0]), rel=0.025)
