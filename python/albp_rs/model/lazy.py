"""Attributes of immutable objects: worked out on first use, or read from their contents."""

from collections.abc import Callable
from types import MappingProxyType
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):
    """Like `functools.cached_property`, without the lock that it holds before Python 3.12.

    That lock is shared by all objects of a class, and a forked child can inherit it held.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self._name = compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, owner: object, kind: type | None = None) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value = owner.__dict__[self._name] = self._compute(owner)
        return value


class held(Generic[T]):
    """The field of the same name in the owner's ``_contents``. Dicts come back read-only."""

    def __set_name__(self, kind: type, name: str) -> None:
        self._name = name

    def __get__(self, owner: Any, kind: type | None = None) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value = getattr(owner._contents, self._name)
        return MappingProxyType(value) if type(value) is dict else value  # type: ignore[return-value]
