"""What makes a model a value: its parameters, equality, repr and pickle."""

import dataclasses
from fractions import Fraction
from typing import Any

import numpy as np

from .._floats import default_floats
from .._scalars import shown


@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Config:
    """A frozen dataclass whose fields are the arguments of its constructor.

    A field that declares a default is left out of `parameters` while it has that value. So a model
    can gain an argument, and the manifests written without it still match.
    """

    def __init_subclass__(cls) -> None:
        """Run every constructor in the default floating-point mode: they compute parameters."""
        for name, member in list(vars(cls).items()):
            if isinstance(member, classmethod):
                setattr(cls, name, classmethod(default_floats(member.__func__)))
            elif name == "__init__":
                setattr(cls, name, default_floats(member))

    def _set(self, **attributes: object) -> None:
        vars(self).update(attributes)

    def parameters(self) -> dict[str, Any]:
        """The arguments that make an equal model: `type(model)(**model.parameters())`."""
        values = ((field, getattr(self, field.name)) for field in dataclasses.fields(self))
        return {field.name: value for field, value in values if not _is_default(field, value)}

    def _outline(self) -> tuple[object, ...]:
        """The class and the parameters, with each array's shape in its place."""
        values = self.parameters().values()
        return type(self), *(v.shape if isinstance(v, np.ndarray) else v for v in values)

    @default_floats
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Config):
            return NotImplemented
        return self._outline() == other._outline() and all(
            np.array_equal(value, getattr(other, name))
            for name, value in self.parameters().items()
            if isinstance(value, np.ndarray)
        )

    @default_floats
    def __hash__(self) -> int:
        return hash(self._outline())

    @default_floats
    def __repr__(self) -> str:
        arguments = (
            f"{name}={_argument(value)}"
            for name, value in self.parameters().items()
            if value is not None and value is not False
        )
        return f"{type(self).__name__}({', '.join(arguments)})"

    def __getstate__(self) -> dict[str, Any]:
        return self.parameters()

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, **state)


def _is_default(field: dataclasses.Field[Any], value: object) -> bool:
    return type(value) is type(field.default) and value == field.default


def _argument(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"<array {value.shape}>"
    if isinstance(value, Config):
        return repr(value)
    # Without its quotes, 1/3 would read as the nearest float.
    return repr(shown(value)) if isinstance(value, Fraction) else shown(value)
