"""Units of measure and of time, as exports write them: g, “Caja de 12”, 168:00, 2W."""

import re
from functools import lru_cache
from typing import NamedTuple

from agrega.case.schema.names import fold, plain


class Unit(NamedTuple):
    """Units of one kind convert by their sizes. A pack of unknown size is a kind of its own."""

    kind: str
    size: float = 1.0

    @property
    def is_pack(self) -> bool:
        return self.kind in _PACKS

    @property
    def is_known(self) -> bool:
        return self.is_pack or self.kind in _SIZES

    @property
    def is_small(self) -> bool:
        """Whether it is one that recipes are written in, and stock is seldom kept in."""
        return self.kind in ("mass", "volume", "length") and self.size <= 0.01


PIECE = Unit("count")
_SIZES: dict[str, dict[float, str]] = {
    "count": {
        1: "u un ud uds und unid unidad unidades unit units pc pcs pce piece pieces pieza piezas pza pz ea "
        "each no nos nr item items st stk stuck stueck unite unites pezzo pezzi unidade peca stuk stuks szt "
        "unitat unitats einheit einheiten c62 h87",
        2: "pair pairs par pares paar paire",
        12: "dozen dozens doz dz docena docenas dutzend douzaine",
        100: "hundred hundreds ciento cientos centena",
        144: "gross gruesa",
        1000: "thousand thousands millar millares mille",
    },
    "mass": {
        1e-6: "mg milligram milligrams miligramo miligramos",
        1e-3: "g gr grs grm gram grams gramme grammes gramm gramo gramos grammi grama gramas",
        0.028349523125: "oz ounce ounces onza onzas",
        0.45359237: "lb lbs pound pounds libra libras",
        1: "kg kgs kgm kilo kilos kilogram kilograms kilogramme kilogrammes kilogramm kilogramo kilogramos",
        1000: "t tn tm tne tonne tonnes tonnen ton tons tonelada toneladas",
    },
    "volume": {
        1e-3: "ml cc cm3 millilitre millilitres milliliter milliliters mililitro mililitros",
        1e-2: "cl centilitre centiliter centilitro centilitros",
        0.1: "dl",
        1: "l lt ltr lts litre litres liter liters litro litros litri dm3",
        100: "hl hectolitre hectolitro hectolitros",
        1000: "m3 cubicmetre cubicmeter metrocubico",
    },
    "length": {
        1e-3: "mm millimetre millimetres millimeter millimeters milimetro milimetros",
        1e-2: "cm centimetre centimetres centimeter centimeters centimetro centimetros",
        0.0254: "in inch inches pulgada pulgadas",
        0.3048: "ft foot feet",
        0.9144: "yd yard yards",
        1: "m mtr mts metre metres meter meters metro metros metri",
        1000: "km",
    },
    "area": {
        1e-4: "cm2",
        1e-2: "dm2",
        0.09290304: "ft2 sqft",
        1: "m2 sqm squaremetre squaremeter metrocuadrado",
    },
    "time": {
        1 / 3600: "s sec secs second seconds seg segundo segundos sek sekunden secondes",
        1 / 60: "min mins minute minutes minuto minutos minuten minuti",
        1: "h hr hrs hour hours hora horas std stunde stunden heure heures ore",
    },
}
"""By kind: each size, in pieces, kg, litres, metres, square metres or hours, and its names."""
_PACKS = {
    "box": "box boxes bx caja cajas cj caixa caixas boite boites scatola scatole doos case cases cs carton "
    "cartons cartones ctn karton kartons kiste",
    "pack": "pack packs pk pak pkg packet packets package packages paquete paquetes paq packung paquet bulto "
    "bultos confezione",
    "bag": "bag bags sack sacks saco sacos bolsa bolsas sac sacs beutel",
    "pallet": "pallet pallets pal palet palets pale pales palette paletten palettes",
    "roll": "roll rolls reel reels rollo rollos bobina bobinas rolle rouleau",
    "drum": "drum drums barrel barrels bidon bidones barril garrafa fass",
    "tray": "tray trays crate crates bandeja bandejas bundle bundles fardo fardos",
}


def _by_name() -> dict[str, Unit]:
    found: dict[str, Unit] = {}
    for kind, sizes in _SIZES.items():
        for size, names in sizes.items():
            found |= dict.fromkeys(names.split(), Unit(kind, size))
    for kind, names in _PACKS.items():
        found |= dict.fromkeys(names.split(), Unit(kind))
    return found


_NAMED = _by_name()
_LINKS = {"of", "de", "x", "a", "con", "per", "por", "da", "zu", "er", "mit"}
_NUMBER = r"\d+(?:[.,]\d+)?"
_CLOCK = re.compile(r"(?:(\d+) ?d[a-z]*,? )?(\d+):([0-5]\d)(?::([0-5]\d))?")
_SPAN_HOURS = {"d": 24.0, "t": 24.0, "j": 24.0, "w": 168.0, "s": 168.0, "m": 729.6}
"""By the first letter of days, weeks and months in several languages, as lead times are written."""


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A text that is not understood is a kind of its own, which converts only to itself."""
    text = plain(text[:80]).replace("(s)", "")
    if fold(text) in _NAMED:
        return _NAMED[fold(text)]
    numbers = re.findall(rf"(?<![\d.,]){_NUMBER}", re.sub(r"\b(c?m)[23]\b", r"\1", text))
    names = [x for x in re.findall(r"\bc?m[23]\b|[a-z]+", text) if x not in _LINKS]
    if len(numbers) == 1 and all(name in _NAMED for name in names):
        measures = [_NAMED[name] for name in names if not _NAMED[name].is_pack] or [PIECE]
        if len(measures) == 1 and (count := _count(numbers[0])):
            return Unit(measures[0].kind, count * measures[0].size)
    return Unit(fold(text))


def _count(digits: str) -> float:
    """No pack holds 1.000 with three decimals."""
    if re.fullmatch(r"[1-9]\d?[.,]\d00", digits):
        return float(re.sub(r"\D", "", digits))
    return float(digits.replace(",", "."))


def unit_in_header(header: str) -> str:
    """The measure or pack that a header names, as in “Quantity (g)”, “Cajas” or “Price/kg”. Or empty."""
    if "%" in header:
        return "%"
    for word in re.findall(r"[^\W_]+", plain(header)):
        unit = _NAMED.get(word)
        if unit and unit.kind not in ("count", "time") and word not in ("in", "t", "case", "pack", "pal"):
            return str(word)
    return ""


def split_measure(text: str) -> tuple[str, str]:
    """“250 g” as its number and its unit. The unit is empty if there is none."""
    parts = re.fullmatch(r"(-?\d[\d.,]*) ?([^\W\d].{0,30})", text)
    if parts and parse_unit(parts[2]).is_known:
        return parts[1], parts[2]
    return text, ""


def clock_hours(text: str) -> float | None:
    """168:00, 0:45:30 or “7 days, 0:00:00”, in hours."""
    if parts := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in parts.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600
    return None


def span_hours(text: str) -> float | None:
    """A lead time with its unit, such as 2W, “3 semanas” or 168:00, in hours."""
    parts = re.fullmatch(rf"({_NUMBER}) ?([a-z]+)\.?", plain(text))
    if not parts:
        return clock_hours(text)
    count, unit = float(parts[1].replace(",", ".")), parse_unit(parts[2])
    if unit == Unit("time"):
        return count
    return count * _SPAN_HOURS[parts[2][0]] if parts[2][0] in _SPAN_HOURS else None


def hours_named(text: str) -> float | None:
    """The hours in the name of a timetable, such as “Standard 40 hours/week”."""
    parts = re.search(rf"({_NUMBER}) ?(h|hrs?|hours?|horas?|heures?|std|stunden)\b", plain(text))
    return float(parts[1].replace(",", ".")) if parts else None
