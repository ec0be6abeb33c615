"""argparse's own words, in the user's language."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from agrega._language import N_, _

WORDS = (
    N_("usage: "),
    N_("positional arguments"),
    N_("options"),
    N_("show this help message and exit"),
    N_("show program's version number and exit"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("expected one argument"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
)


@contextmanager
def translated_argparse() -> Iterator[None]:
    """It asks gettext for them, and Python ships no catalogue."""
    names = vars(argparse)
    own, names["_"] = names["_"], lambda text: _(text) if text in WORDS else text
    try:
        yield
    finally:
        names["_"] = own
