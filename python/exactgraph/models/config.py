"""What makes a model a value: its parameters, equality, repr and pickle."""

import dataclasses
from typing import Any

import numpy as np

from .._scalars import shown


@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Config:
    """A frozen dataclass whose fields are the arguments of its constructor."""

    def _set(self, **attributes: object) -> None:
        vars(self).update(attributes)

    def parameters(self) -> dict[str, Any]:
        """The arguments that make an equal model: `type(model)(**model.parameters())`."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Config) or type(other) is not type(self):
            return NotImplemented
        pairs = zip(self.parameters().values(), other.parameters().values(), strict=True)
        return all(
            np.array_equal(a, b) if isinstance(a, np.ndarray) else _same(a, b) for a, b in pairs
        )

    def __hash__(self) -> int:
        values = self.parameters().values()
        return hash((type(self), *(v.shape if isinstance(v, np.ndarray) else v for v in values)))

    def __repr__(self) -> str:
        arguments = (
            f"{name}=<array {value.shape}>"
            if isinstance(value, np.ndarray)
            else f"{name}={shown(value)}"
            for name, value in self.parameters().items()
            if value is not None and value is not False
        )
        return f"{type(self).__name__}({', '.join(arguments)})"

    def __getstate__(self) -> dict[str, Any]:
        return self.parameters()

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, **state)


def _same(a: object, b: object) -> bool:
    return not isinstance(b, np.ndarray) and a == b
