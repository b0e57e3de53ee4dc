"""How a long computation tells its caller how far it is."""

from __future__ import annotations

from collections.abc import Callable, Iterable

# Given the steps, the name of the work and the name of a step, it gives the same steps.
Progress = Callable[[range, str, str], Iterable[int]]
