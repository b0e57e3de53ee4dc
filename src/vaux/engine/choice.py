"""Which engine runs: the compiled core if it was built, unless `VAUX_ENGINE` says otherwise."""

from __future__ import annotations

import os

from vaux.errors import VauxError

# `portable` is the core without its vector instructions.
CHOICES = PYTHON, CORE, PORTABLE = "python", "core", "portable"


def chosen_engine() -> str:
    asked = os.environ.get("VAUX_ENGINE", "").strip().lower()
    if asked not in ("", *CHOICES):
        raise VauxError(f"VAUX_ENGINE is {asked!r}; expected one of {', '.join(CHOICES)}")
    if asked != PYTHON:
        try:
            import vaux._core  # noqa: F401
        except ImportError as error:
            if asked:
                remedy = "install vaux again where there is a C++ compiler"
                raise VauxError(f"VAUX_ENGINE is {asked}, but {error}; {remedy}") from None
            return PYTHON
    return asked or CORE


def engine_name() -> str:
    if (chosen := chosen_engine()) == PYTHON:
        return "Python engine"
    from vaux._core import INSTRUCTIONS

    return f"compiled core, {INSTRUCTIONS if chosen == CORE else chosen}"
