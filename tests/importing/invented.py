"""An invented firm with known figures, and many ways of writing it out as exports."""

import csv
import io
from collections import Counter
from datetime import date
from random import Random

LANGUAGES = ("en", "es", "de", "fr")
WORDS = {
    name: texts.split("|")
    for name, texts in {
        "sales": "sales|ventas|Verkauf|ventes",
        "items": "items|artículos|Artikel|articles",
        "stock": "stock|existencias|Lagerbestand|stock",
        "bom": "bom|escandallos|Stückliste|nomenclature",
        "vendors": "vendors|tarifas proveedores|Lieferanten|fournisseurs",
        "routing": "routing|rutas|Arbeitsplan|gammes",
        "staff": "staff|plantilla|Mitarbeiter|salariés",
        "books": "trial balance|sumas y saldos|Konten|balance",
        "journal": "journal|diario|Journal|journal",
        "item": "Item code|Código artículo|Artikelnummer|Code article",
        "name": "Description|Descripción|Bezeichnung|Désignation",
        "date": "Date|Fecha|Datum|Date",
        "quantity": "Quantity|Cantidad|Menge|Quantité",
        "unit": "Unit|Unidad|Einheit|Unité",
        "factor": "Conversion factor|Factor de conversión|Umrechnungsfaktor|Conversion",
        "price": "Unit price|Precio|Einzelpreis|Prix unitaire",
        "price_per": "Price per|Precio por|Preiseinheit|Per",
        "cost": "Unit cost|Coste|Einstandspreis|Coût unitaire",
        "amount": "Net amount|Importe neto|Nettobetrag|Montant HT",
        "total": "Total|Total|Betrag|Montant",
        "tax": "VAT|IVA|MwSt|TVA",
        "discount": "Discount %|Dto %|Rabatt %|Remise %",
        "discount_2": "Discount 2 %|Dto 2 %|Rabatt 2 %|Remise 2 %",
        "document": "Invoice|Factura|Rechnung|Facture",
        "status": "Status|Estado|Status|Statut",
        "kind": "Document type|Tipo documento|Belegart|Type",
        "on_hand": "On hand|Existencias|Bestand|Stock",
        "place": "Warehouse|Almacén|Lager|Entrepôt",
        "expiry": "Expiry date|Caducidad|MHD|DLC",
        "parent": "Parent|Padre|Baugruppe|Composé",
        "component": "Component|Componente|Komponente|Composant",
        "batch": "Base quantity|Cantidad base|Basismenge|Base quantity",
        "scrap": "Scrap %|Merma %|Ausschuss %|Rebut %",
        "until": "Valid to|Hasta|Gültig bis|Date fin",
        "supplier": "Supplier|Proveedor|Lieferant|Fournisseur",
        "lead_time": "Lead time|Plazo|Lieferzeit|Délai",
        "centre": "Work centre|Sección|Arbeitsplatz|Poste de charge",
        "minutes": "Minutes|Minutos|Minuten|Minutes",
        "time": "Time|Tiempo|Zeit|Temps",
        "worker": "Employee|Empleado|Mitarbeiter|Salarié",
        "section": "Department|Sección|Abteilung|Section",
        "wage": "Annual salary|Bruto anual|Jahresgehalt|Salaire annuel",
        "share": "FTE|% Jornada|Beschäftigungsgrad|FTE",
        "left": "End date|Fecha baja|Austritt|Date de sortie",
        "account": "Account|Cuenta|Konto|Compte",
        "balance": "Balance|Saldo|Saldo|Solde",
        "debit": "Debit|Debe|Soll|Débit",
        "credit": "Credit|Haber|Haben|Crédit",
        "posted": "Posted|Contabilizada|Gebucht|Comptabilisée",
        "cancelled": "Cancelled|Anulada|Storniert|Annulée",
        "invoice": "Invoice|Factura|Rechnung|Facture",
        "credit_note": "Credit note|Abono|Gutschrift|Avoir",
        "piece": "pcs|Ud|Stk|Unité",
        "box": "Box|Caja|Karton|Boîte",
        "box_of_12": "Box of 12|Caja de 12|Karton zu 12|Boîte de 12",
    }.items()
}
HARMLESS = {"Customer": ("North Ltd", "South Ltd"), "Created by": ("a", "b"), "Weight": (1.5, 2.25, 7.0)}
SMALL = {"kg": "g", "l": "ml"}
OBSCURE = (
    "unit", "factor", "price_per", "discount", "discount_2", "status", "kind", "expiry", "batch", "scrap",
    "until", "share", "left", "quantity", "tax", "cancelled", "credit_note", "box_of_12", "box", "bom",
    "stock", "parent", "component", "cost", "minutes", "on_hand", "lead_time",
)  # fmt: skip
"""The words that a seed may write in a language that nobody knows."""


class Firm:
    """Its figures, in stock units and net money."""

    def __init__(self, chance):
        self.units = {f"M{n}": chance.choice(["piece", "kg", "l"]) for n in range(chance.randint(2, 4))}
        self.costs = {x: chance.randint(40, 600) / 100 for x in self.units}
        self.products = [f"P{n}" for n in range(chance.randint(2, 3))]
        self.scrap = {x: chance.choice([0, 0, 2, 5]) for x in self.costs}
        self.net_bom = {(x, y): chance.randint(1, 8) / 4 for x in self.products for y in self.costs}
        self.bom = {key: x * (1 + self.scrap[key[1]] / 100) for key, x in self.net_bom.items()}
        self.rolled = {x: sum(self.bom[x, y] * self.costs[y] for y in self.costs) for x in self.products}
        self.list_prices = {x: float(round(3 * cost) + 2) for x, cost in self.rolled.items()}
        self.discounts = chance.choice([(), (10,), (20, 5)])
        kept = 1.0
        for discount in self.discounts:
            kept *= 1 - discount / 100
        self.prices = {x: price * kept for x, price in self.list_prices.items()}
        self.lines = [
            (date(year, month, day), item, 12 * chance.randint(2, 9) * (-1 if day == 27 else 3))
            for year in (2025, 2026)
            for month in range(1, 13)
            for day in (5, 18, 27)[: 2 + (month % 4 == 0)]
            for item in self.products
        ]
        self.stock = {x: 12.0 * chance.randint(5, 50) for x in (*self.products, *self.costs)}
        self.lead_months = {x: chance.randint(1, 2) for x in self.costs}
        self.sold = Counter()
        for day, item, units in self.lines:
            self.sold[item] += units * (day.year == 2026)
        self.shares = [chance.choice([1, 1, 0.5]) for _ in range(chance.randint(2, 4))]
        hours = 0.8 * 1760 * sum(self.shares) / sum(self.sold.values())
        self.minutes = {x: max(1, round(60 * hours * chance.uniform(0.8, 1.2))) for x in self.products}
        self.wages = 24_000 * sum(self.shares)
        self.rent, self.cash = 12_000.0, 50_000.0

    def accounts(self):
        worth = self.costs | self.rolled
        found = {
            ("572000", "Bank"): self.cash,
            ("310000", "Raw materials"): sum(x * worth[item] for item, x in self.stock.items()),
            ("601000", "Purchases"): sum(x * self.rolled[item] for item, x in self.sold.items()),
            ("621000", "Rent"): self.rent,
            ("640000", "Wages"): self.wages,
            ("701000", "Sales"): -sum(x * self.prices[item] for item, x in self.sold.items()),
        }
        found = {key: round(x, 2) for key, x in found.items()}
        return found | {("100000", "Share capital"): round(-sum(found.values()), 2)}


class Writer:
    """One seed's way of writing a firm. With `is_obscure`, some words are in no known language."""

    def __init__(self, seed, *, is_obscure):
        self.chance = chance = Random(seed)
        self.firm, self.language = Firm(chance), chance.randrange(len(LANGUAGES))
        self.is_continental = self.language > 0 and self.maybe(0.8)
        self.dates = chance.choice(["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y" if self.language else "%m/%d/%Y"])
        hidden = Random(-seed).sample(OBSCURE, 1 + seed % 3) if is_obscure else []
        self.hidden = {name: f"Zq{'abc'[at]}wxk" for at, name in enumerate(hidden)}

    def maybe(self, odds=0.5):
        return self.chance.random() < odds

    def word(self, name):
        return self.hidden.get(name) or (WORDS[name][self.language] if name in WORDS else name)

    def files(self):
        tables = self.sales()
        for table in (self.items, self.stock, self.bom, self.vendors, self.routing, self.staff):
            tables[self.word(table.__name__)] = table()
        if self.maybe(0.7):
            tables |= self.books()
        return {f"{name}.csv": self.text(rows) for name, rows in tables.items()}

    def text(self, rows):
        names = list(dict.fromkeys(name for row in rows for name in row))
        if self.maybe(0.3):
            self.chance.shuffle(names)
        stream = io.StringIO()
        writer = csv.writer(stream, delimiter=";" if self.is_continental else ",")
        if self.maybe(0.2) and len(names) > 2:
            writer.writerows([["Invented Ltd"], []])
        writer.writerow(map(self.word, names))
        writer.writerows([self.cell(row.get(name, "")) for name in names] for row in rows)
        return stream.getvalue()

    def cell(self, value):
        if isinstance(value, date):
            return value.strftime(self.dates)
        if isinstance(value, str):
            return value
        text = f"{value:.6f}".rstrip("0").rstrip(".")
        text += "0" * (len(text.partition(".")[2]) == 3)  # 1.250 has two readings.
        return text.replace(".", ",") if self.is_continental else text

    def sales(self):
        choose = self.chance.choice
        boxes, sign = choose(["", "named", "factor"]), choose(["quantity", "amount", "kind", "ledger"])
        money = choose(["amount", "both", "total"] + ["price"] * (sign != "amount"))
        extras = self.chance.sample(sorted(HARMLESS), self.chance.randint(0, 2))
        rows = []
        for n, (day, item, units) in enumerate(self.firm.lines):
            size = 12 if boxes and self.maybe() else 1
            row = {"document": f"F{n:04}", "date": day, "item": item}
            row["quantity"] = {"quantity": units, "ledger": -units}.get(sign, abs(units)) / size
            if boxes:
                row["unit"] = self.word("piece" if size == 1 else "box_of_12" if boxes == "named" else "box")
            if boxes == "factor":
                row["factor"] = size
            if sign == "kind":
                row["kind"] = self.word("invoice" if units > 0 else "credit_note")
            row |= self.money(money, item, abs(units) if sign == "kind" else units, size)
            rows.append(row | {name: choose(HARMLESS[name]) for name in extras})
        if self.maybe():
            dead = [
                x | {"document": f"X{n}", "status": self.word("cancelled")} for n, x in enumerate(rows[::7])
            ]
            rows = sorted([x | {"status": self.word("posted")} for x in rows] + dead, key=lambda x: x["date"])
        return self.in_files(rows)

    def money(self, way, item, units, size):
        net, found = round(units * self.firm.prices[item], 2), {}
        if way in ("price", "both"):
            found["price"] = self.firm.list_prices[item] * size
            found |= dict(zip(("discount", "discount_2"), self.firm.discounts, strict=False))
        if way in ("amount", "both"):
            found["amount"] = net
        if way == "total":
            found |= {"tax": round(0.21 * net, 2), "total": net + round(0.21 * net, 2)}
        return found

    def in_files(self, rows):
        name, way = self.word("sales"), self.chance.choice(["one", "overlap", "months"])
        if way == "overlap":
            return {f"{name} 1": rows[: len(rows) * 2 // 3], f"{name} 2": rows[len(rows) // 2 :]}
        found = {}
        for row in rows:
            found.setdefault(name if way == "one" else f"{name} {row['date']:%Y-%m}", []).append(row)
        return found

    def items(self):
        firm = self.firm
        made = [
            {"item": x, "name": f"Product {x}", "unit": self.word("piece"), "cost": ""} for x in firm.products
        ]
        bought = [
            {"item": x, "name": f"Material {x}", "unit": self.word(unit), "cost": firm.costs[x]}
            for x, unit in firm.units.items()
        ]
        return made + bought

    def stock(self):
        rows = [
            {"item": x, "place": place, "on_hand": n / 2}
            for x, n in self.firm.stock.items()
            for place in "AB"
        ]
        if self.maybe():
            rows = [row | {"expiry": date(2028, 1, 20)} for row in rows]
            rows.append({"item": "M0", "place": "C", "on_hand": 77, "expiry": date(2026, 3, 20)})
        return rows

    def measured(self, item, is_small):
        """A unit to write an item in, and how many of it a stock unit is."""
        unit = self.firm.units[item]
        return (SMALL[unit], 1000) if is_small and unit in SMALL else (self.word(unit), 1)

    def bom(self):
        batch, is_small, has_old = self.chance.choice([1, 10, 250]), self.maybe(), self.maybe()
        rows = []
        for (product, item), quantity in self.firm.net_bom.items():
            unit, times = self.measured(item, is_small)
            row = {"parent": product, "component": item, "quantity": quantity * batch * times, "unit": unit}
            rows.append(row | {"scrap": self.firm.scrap[item]} | ({"batch": batch} if batch > 1 else {}))
        if has_old:
            rows.append(rows[0] | {"quantity": rows[0]["quantity"] / 10, "until": date(2025, 6, 30)})
        return rows

    def vendors(self):
        per, rows = self.chance.choice([1, 100]), []
        spell = self.chance.choice([lambda n: 30 * n, lambda n: f"{720 * n}:00", lambda n: f"{4 * n}W"])
        for item, cost in self.firm.costs.items():
            row = {
                "item": item,
                "supplier": "Mill",
                "price": cost * per,
                "unit": self.measured(item, False)[0],
            }
            rows.append(row | {"lead_time": spell(self.firm.lead_months[item]), "price_per": per})
        if self.maybe():
            rows.insert(0, rows[0] | {"price": rows[0]["price"] * 0.8, "until": date(2025, 6, 30)})
        return rows

    def routing(self):
        name, size = self.chance.choice([("minutes", 1), ("time", 1), ("time", 60), ("time", 1 / 60)])
        return [{"item": x, "centre": "Works", name: n * size} for x, n in self.firm.minutes.items()]

    def staff(self):
        scale = self.chance.choice([1, 100])
        rows = [
            {"worker": f"E{n}", "section": "Works", "wage": 24_000 * share, "share": share * scale}
            for n, share in enumerate(self.firm.shares)
        ]
        return rows + [rows[0] | {"worker": "E9", "left": date(2025, 5, 31)}] * self.maybe()

    def books(self):
        accounts = self.firm.accounts()
        if self.maybe():
            return {
                self.word("books"): [
                    {"account": x, "name": y, "balance": n} for (x, y), n in accounts.items()
                ]
            }
        rows = [
            {
                "date": date(2026, month, 28),
                "account": f"{code} {name}",
                "debit": max(n, 0) / 12,
                "credit": max(-n, 0) / 12,
            }
            for month in range(1, 13)
            for (code, name), n in accounts.items()
        ]
        return {self.word("journal"): rows}
