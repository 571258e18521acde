"""Fields of a frozen dataclass whose values are loaded when they are first read."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast, get_type_hints

Value = TypeVar("Value")


class _Deferred(NamedTuple):
    load: Callable[[], object]


def deferred(load: Callable[[], Value]) -> Value:
    """Stands in for the value, in a field that `deferrable` names."""
    return cast(Value, _Deferred(load))


def deferrable(*names: str) -> Callable[[type[Value]], type[Value]]:
    """Goes above `@dataclass`."""

    def decorate(cls: type[Value]) -> type[Value]:
        types = get_type_hints(cls)
        for name in names:
            setattr(cls, name, _loading_property(name, types[name]))
        return cls

    return decorate


def _loading_property(name: str, field_type: object) -> property:
    def get(owner: object) -> Any:
        if isinstance(value := vars(owner)[name], _Deferred):
            value = vars(owner)[name] = value.load()
        return value

    def put(owner: object, value: object) -> None:
        vars(owner)[name] = value

    get.__annotations__["return"] = field_type
    return property(get, put)
