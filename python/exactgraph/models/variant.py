"""The variants: how a pair's product q becomes its probability."""

from typing import Literal, TypeAlias

Variant: TypeAlias = Literal["capped", "maxent", "poisson"]

VARIANTS = ("capped", "maxent", "poisson")
