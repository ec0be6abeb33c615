"""Plan production, staff, hours and treasury in one optimisation.

    import agrega

    result = agrega.solve(agrega.read_case("plant.xlsx"))
    result.write("plan")

What `__all__` lists is public. All else is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from agrega._version import __version__

if TYPE_CHECKING:
    from agrega._api import (
        Case,
        CaseError,
        Comparison,
        Problem,
        Result,
        build_case,
        compare,
        evaluate,
        read_case,
        solve,
    )

__all__ = [
    "Case",
    "CaseError",
    "Comparison",
    "Problem",
    "Result",
    "__version__",
    "build_case",
    "compare",
    "evaluate",
    "read_case",
    "solve",
]

if not TYPE_CHECKING:

    def __getattr__(name):
        """Loaded on first use, so that the command starts quickly."""
        if name not in __all__:
            raise AttributeError(f"module 'agrega' has no attribute {name!r}")
        return getattr(import_module("agrega._api"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
