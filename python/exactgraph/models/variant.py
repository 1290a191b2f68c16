"""The ways from a pair's product q to its probability."""

from typing import Literal, TypeAlias

Variant: TypeAlias = Literal["capped", "maxent", "poisson"]

VARIANTS = ("capped", "maxent", "poisson")
