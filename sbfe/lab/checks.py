"""Checks on the arguments of an experiment."""

from collections.abc import Collection
from numbers import Integral

from sbfe.errors import InputError


def whole(what: str, value: object, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{what} cannot be {value!r}. Give a whole number from {low:,} to {high:,}.")
    return int(value)


def one_of(what: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f'There is no {what} "{value}". Choose from {", ".join(choices)}.')
    return value
