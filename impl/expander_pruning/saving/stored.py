"""What the stored kinds of object share: `save`, and pickles that carry the same plain form."""

import dis
import gzip
import json
import os
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.saving.atomic import replace_file
from expander_pruning.saving.released import migrated
from expander_pruning.saving.values import Form, decoded, encoded
from expander_spec.errors import InputError

FORMAT, VERSION = "expander-pruning", 1
KINDS: dict[str, type[Any]] = {}
"""The classes, by the names that they have in files and pickles. A name never changes."""


class Stored:
    """`class Name(Stored, kind="name")` adds a kind. It gives its plain form, and is built from it.

    A pickle's state is a dictionary of the attributes that a user has added, as a subclass does,
    with the plain form under the key `FORMAT`.
    """

    _stored_kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None, **others: Any) -> None:
        super().__init_subclass__(**others)
        if kind:
            cls._stored_kind, KINDS[kind] = kind, cls

    def _plain_form(self) -> Form:
        raise NotImplementedError

    @staticmethod
    def _from_plain_form(form: Form) -> "Stored":
        raise NotImplementedError

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file that `load` opens, in this release and in any later one.

        The file is replaced in one go. If that fails, `InputError` is raised and it is as it was.
        """
        try:
            target = Path(os.path.realpath(path))
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise InputError("it is not a regular file that may be written")
            text = json.dumps(_document(self, strict=True), separators=(",", ":"))
            replace_file(target, gzip.compress(text.encode(), compresslevel=3, mtime=0))
        except (OSError, TypeError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot save to {path}: {cause}") from None

    def __reduce__(self) -> tuple[Any, ...]:
        kind, cls = self._stored_kind, type(self)
        return restore, (kind if cls is KINDS[kind] else cls,), self.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        state: Any = object.__getstate__(self)
        attributes = {**state[0], **state[1]} if isinstance(state, tuple) else state  # With slots.
        ours = _attribute_names(self._stored_kind)
        added = {name: value for name, value in attributes.items() if name not in ours}
        return {**added, FORMAT: _document(self, strict=False)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        attributes = dict(state)
        form = opened(attributes.pop(FORMAT)) if FORMAT in state else migrated(attributes)
        for name, value in attributes.items():
            object.__setattr__(self, name, value)
        if form is not None:
            # Built apart, so that no method of a subclass hears of the updates a second time.
            vars(self).update(vars(KINDS[self._stored_kind]._from_plain_form(form)))


def restore(kind: str | type[Any], *arguments: Any) -> Any:
    """The one name of the library's that a pickle holds. Programs have no need to call it.

    It makes an empty object of a kind, or of a user's subclass, which pickle then gives its state.
    """
    cls: Any = class_of(kind) if isinstance(kind, str) else kind
    return cls.__new__(cls, *arguments)


restore.__module__ = "expander_pruning"


def class_of(kind: str) -> type[Any]:
    if kind not in KINDS:
        raise InputError(f"this release does not know the kind {quoted(kind)}; try a later one")
    return KINDS[kind]


def opened(document: Form) -> Form:
    """The plain form in a document. This is the place to migrate an earlier version."""
    if document.get("format") != FORMAT:
        raise InputError("it was not written by save")
    if document["version"] != VERSION:
        raise InputError(
            f"it is in version {quoted(document['version'])} of the format, and this release "
            f"reads version {VERSION}; try a later one"
        )
    form: Form = decoded(document)
    return form


def _document(stored: Stored, strict: bool) -> Form:
    heading = {"format": FORMAT, "version": VERSION, "kind": stored._stored_kind}
    return {**heading, **encoded(stored._plain_form(), strict)}


@cache
def _attribute_names(kind: str) -> frozenset[str]:
    """All that a kind's class defines or that its methods assign, as `__static_attributes__` has
    from Python 3.13. A list kept by hand would let a forgotten attribute into the pickles.
    """
    cls = KINDS[kind]
    codes = (each.__code__ for each in vars(cls).values() if hasattr(each, "__code__"))
    steps = (step for code in codes for step in dis.get_instructions(code))
    return frozenset(vars(cls)).union(step.argval for step in steps if step.opname == "STORE_ATTR")
