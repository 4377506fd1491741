"""Calling the library, and owning what it makes."""

import ctypes
from collections.abc import Sequence
from typing import Any, TypeVar

from . import native
from .native import Status

SomeHandle = TypeVar("SomeHandle", bound="Handle")


class Error(Exception):
    """A call failed, and changed nothing."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


def call(function: Any, *arguments: Any) -> None:
    error = native.Error()
    if function(*arguments, error) != Status.OK:
        raise Error(Status(error.status), message_of(error))


def message_of(error: native.Error) -> str:
    text: str = error.message.decode(errors="replace")
    return f"line {error.line}: {text}" if error.line else text


def array(kind: Any, items: Sequence[object]) -> Any:
    return (kind * len(items))(*items)


class Handle:
    """Owns a C object until close(), or the end of a `with` block. Calls after that raise Error."""

    def __init__(self, destroy: Any) -> None:
        self._pointer = ctypes.c_void_p()
        self._destroy = destroy

    def close(self) -> None:
        self._destroy(self._pointer)
        self._pointer = ctypes.c_void_p()

    def __enter__(self: SomeHandle) -> SomeHandle:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()
