"""The dice with which random cases are drawn."""

from random import Random

from agrega.case.timeline import Timeline


class Dice(Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.horizon = self.randint(3, 6)
        self.richness = self.choice((0.6, 1.0, 1.0, 1.4))
        self.settings = {}
        self.tables = {"settings": self.settings}

    def chance(self, odds):
        return self.random() < odds * self.richness

    def some(self, odds=0.35, /, **cells):
        """Each of the cells, or not."""
        return {name: value for name, value in cells.items() if self.chance(odds)}

    def amount(self, low, high):
        if isinstance(low, int) and isinstance(high, int):
            return self.randint(low, high)
        return round(self.uniform(low, high), 3)

    def series(self, low, high):
        return [self.amount(low, high) for _ in range(self.horizon)]

    def varying(self, low, high, *, gaps=False):
        """One figure, or now and then one for each period."""
        if self.random() < 0.75:
            return self.amount(low, high)
        return [None if gaps and self.random() < 0.2 else value for value in self.series(low, high)]

    def period(self, low=1, beyond=0):
        """A period, which a case with a start sometimes gives as a date."""
        t = self.randint(low, self.horizon + beyond)
        if "start" in self.settings and self.random() < 0.3:
            return Timeline(self.settings.get("period", "month"), self.settings["start"]).last_day(t)
        return t

    def add(self, table, /, **cells):
        self.tables.setdefault(table, []).append(cells)
        return cells

    def names(self, table, header="name"):
        return [row[header] for row in self.tables.get(table, [])]
