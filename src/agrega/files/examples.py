"""The invented cases that ship with agrega."""

from pathlib import Path

from agrega._language import N_, _
from agrega.case.case import Case
from agrega.case.problems import did_you_mean, refusal

FOLDER = Path(__file__).parent.parent / "examples"
EXAMPLES = {
    "starter": N_("A small starter: two products and one team"),
    "plant": N_("A seasonal furniture maker: production, hours, hiring and finance"),
    "classroom": N_("A classroom problem: meet demand at the least cost"),
    "treasury": N_("Treasury only: credit lines, a loan and deposits"),
    "exporter": N_("A Spanish exporter: VAT and terms by product, extra pays and batches"),
}
"""Each example's title. Show it through `_`."""


def example(name: str) -> Case:
    from agrega.files.read import read

    if name not in EXAMPLES:
        raise refusal(_("There is no example called “{name}”.", name=name) + did_you_mean(name, EXAMPLES))
    return read(FOLDER / name)
