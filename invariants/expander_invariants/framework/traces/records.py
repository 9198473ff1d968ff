"""Records to JSON values and back, by their type hints, so that a new field needs no code here.

A dataclass is an object, without its optional fields that are empty. A tuple, named or not, and a
sequence are lists. A mapping is a list of pairs, a fraction a string, and `Any` a vertex's label.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from fractions import Fraction
from numbers import Integral
from operator import index
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from expander_invariants.framework.traces.fields import Fields, refuse
from expander_spec.errors import InputError

LARGEST = 2**63
"""Whole numbers stay below this, so that they fit NumPy's."""


class Form(NamedTuple):
    write: Callable[[Any], Any]
    """Raises what Python raises, for a value that is not of the type."""
    read: Callable[[Any, str], Any]
    """Raises `InputError`, which names the key that it is given."""


def written_label(label: object) -> int | str:
    return int(label) if isinstance(label, Integral) else str(label)


def _plain(write: Callable[[Any], Any], kinds: tuple[type, ...], expected: str) -> Form:
    def read(value: Any, key: str) -> Any:
        if type(value) not in kinds:
            refuse(key, f"made of {expected}")
        if write is not written_label and type(value) is int and abs(value) >= LARGEST:
            refuse(key, "made of numbers below 2^63")
        return write(value)

    return Form(write, read)


PLAIN: dict[object, Form] = {
    int: _plain(index, (int,), "whole numbers"),
    float: _plain(float, (int, float), "numbers"),
    bool: _plain(bool, (bool,), "true and false"),
    str: _plain(str, (str,), "strings"),
    Any: _plain(written_label, (int, str), "labels, which are whole numbers or strings"),
    Fraction: Form(lambda x: str(Fraction(x)), lambda x, key: Fields({key: x}).fraction(key)),
}


class Forms(dict[object, Form]):
    """The form of each type hint. Give it those of the types that need code of their own."""

    def __missing__(self, hint: Any) -> Form:
        self[hint] = form = PLAIN.get(hint) or self._composed(hint)
        return form

    def read(self, hint: object, record: Fields, key: str) -> Any:
        return self[hint].read(record.values.get(key), key)

    def _composed(self, hint: Any) -> Form:
        kind, parts = get_origin(hint), get_args(hint)
        if kind in (Union, UnionType):
            (present,) = set(parts) - {NoneType}
            return _optional(self[present])
        if kind is Literal:
            return _one_of(parts)
        if kind is Mapping:
            rows = _sequence(_row([self[part] for part in parts], lambda *pair: pair))
            return Form(lambda x: rows.write(x.items()), lambda x, key: dict(rows.read(x, key)))
        if kind is Sequence or (kind is tuple and parts[-1] is ...):
            return _sequence(self[parts[0]])
        if kind is tuple:
            return _row([self[part] for part in parts], lambda *items: items)
        forms = {name: self[each] for name, each in get_type_hints(hint).items()}
        if is_dataclass(hint):
            return _object(forms, hint)
        return _row(list(forms.values()), hint, len(hint._field_defaults))


def _optional(form: Form) -> Form:
    return Form(
        lambda x: None if x is None else form.write(x),
        lambda x, key: None if x is None else form.read(x, key),
    )


def _one_of(words: Sequence[str]) -> Form:
    def read(value: Any, key: str) -> str:
        return str(value) if value in words else refuse(key, f"made of {' or '.join(words)}")

    return Form(lambda word: words[words.index(word)], read)


def _sequence(form: Form) -> Form:
    def read(value: Any, key: str) -> tuple[Any, ...]:
        return tuple([form.read(each, key) for each in Fields({key: value}).items(key)])

    return Form(lambda items: list(map(form.write, items)), read)


def _row(forms: Sequence[Form], make: Callable[..., Any], defaults: int = 0) -> Form:
    """A row may lack its last `defaults` entries, as one of an earlier release does."""

    def write(items: Any) -> list[Any]:
        return [form.write(each) for form, each in zip(forms, items, strict=True)]

    def read(value: Any, key: str) -> Any:
        if type(value) is not list or not 0 <= len(forms) - len(value) <= defaults:
            refuse(key, f"made of lists of {len(forms)} entries")
        return make(*[form.read(each, key) for form, each in zip(forms, value, strict=False)])

    return Form(write, read)


def _object(forms: Mapping[str, Form], kind: Any) -> Form:
    defaults = {x.name: x.default for x in fields(kind) if x.default is not MISSING}
    # Only what is empty is left out. Another default, such as a constant's, may change.
    empty = {name: forms[name].write(value) for name, value in defaults.items() if not value}

    def write(record: Any) -> dict[str, Any]:
        values = ((name, form.write(getattr(record, name))) for name, form in forms.items())
        return {name: value for name, value in values if empty.get(name, MISSING) != value}

    def read(value: Any, key: str) -> Any:
        given = Fields({key: value}).part(key).values
        if lacking := forms.keys() - given.keys() - defaults.keys():
            raise InputError(f'"{min(lacking)}" is missing')
        return kind(**{x: form.read(given[x], x) for x, form in forms.items() if x in given})

    return Form(write, read)
