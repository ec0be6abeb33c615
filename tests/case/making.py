"""Tiny cases from dicts, for the tests of `build`."""

import pytest

from agrega.case.build import build
from agrega.case.problems import CaseError


def tiny(periods=3, product=None, tables=None, **settings):
    base = {"products": [{"product": "Chair", **(product or {})}], "demand": {"Chair": [10] * periods}}
    return build(base | {"settings": settings} | (tables or {}))


def refused(**given):
    with pytest.raises(CaseError) as caught:
        tiny(**given)
    return [problem for problem in caught.value.problems if problem.severity == "error"]
