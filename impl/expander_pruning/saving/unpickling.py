"""Reading a pickle without running anything that it names.

Every name in it is answered with a class or function that is made here for that one use, so the
pickle cannot call or change a real one. The library's internal classes get inert stand-ins, and
the types of labels and arrays get functions that build those and nothing else.
"""

import array
import pickle
import pickletools
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from functools import partial
from io import BytesIO
from typing import Any
from uuid import UUID

import numpy as np

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.saving.released import StandIn
from expander_pruning.saving.stored import KINDS, restore
from expander_spec.errors import InputError


def _dtype(dtype: StandIn) -> Any:
    """NumPy trusts the flags in a pickled dtype, so only its name is read."""
    name = dtype.state[1] + dtype.arguments[0]
    if name[1] in "Mm":
        unit, count = dtype.state[8][1][:2]
        name += f"[{count}{unit.decode()}]"
    if name[1] not in "biufcUSMm":
        raise InputError("it holds an array of objects")
    return np.dtype(name)


def _scalar(dtype: StandIn, data: bytes) -> Any:
    kind = _dtype(dtype)
    return np.frombuffer(data, kind)[0] if kind.itemsize else kind.type()


class _Array(np.ndarray[Any, Any]):
    def __setstate__(self, state: Any) -> None:
        version, shape, dtype, is_fortran, data = state
        super().__setstate__((version, shape, _dtype(dtype), is_fortran, data))


VALUES = (
    complex,
    frozenset,
    range,
    set,
    Fraction,
    Decimal,
    date,
    datetime,
    time,
    timedelta,
    timezone,
)
BUILDERS: dict[str, Callable[..., Any]] = {
    **{f"{kind.__module__}.{kind.__name__}": kind for kind in VALUES},
    "builtins.xrange": range,
    "builtins.bytes": lambda: b"",
    "_codecs.encode": lambda text, _: text.encode("latin-1"),
    "copyreg._reconstructor": lambda cls, *_: cls.__new__(cls),
    "uuid.UUID": lambda: UUID(int=0),
    "array.array": array.array,
    "array._array_reconstructor": lambda _, *rest: vars(array)["_array_reconstructor"](
        array.array, *rest
    ),
    "numpy._core.multiarray.scalar": _scalar,
    "numpy._core.multiarray._reconstruct": lambda *_: _Array(0),
    "numpy._core.numeric._frombuffer": lambda data, dtype, shape, order: np.frombuffer(
        data, _dtype(dtype)
    ).reshape(shape, order=order),
}
OUR_BUILDERS: dict[str, Callable[..., Any]] = {
    "restore": restore,
    **{
        x: partial(restore, x.lower()) for x in ("Pruner", "Decomposition", "Cluster", "Sparsifier")
    },
}
"""By name alone, since each release had these in other modules."""
INERT = [
    "builtins.bytearray",
    "builtins.object",
    "collections.Counter",
    "collections.defaultdict",
    "collections.deque",
    "itertools.count",
    "numpy.dtype",
    "numpy.ndarray",
    "random.Random",
]
PYTHON_2 = {"__builtin__": "builtins", "copy_reg": "copyreg"}
"""The names of modules in protocols 0 to 2."""


class _Unpickler(pickle.Unpickler):
    allowed: dict[tuple[str, str], Any]

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) in self.allowed:
            return self.allowed[module, name]
        dotted = f"{PYTHON_2.get(module, module)}.{name}"
        is_ours = module.partition(".")[0] in ("expander_pruning", "expander_spec")
        if build := OUR_BUILDERS.get(name) if is_ours else BUILDERS.get(dotted):
            return type(name, (StandIn,), {"__new__": lambda _, *arguments: build(*arguments)})
        if dotted in INERT or is_ours:
            return type(name, (StandIn,), {})
        raise InputError(
            f"it is a pickle that names {quoted(dotted)}, which was not run; "
            "if that is a class of your own, pass it in allow="
        )


def unpickled(content: bytes, allow: Iterable[Any]) -> Any:
    for opcode, index, _ in pickletools.genops(content):
        # The unpickler would allocate its table of objects up to any index.
        if opcode.name.endswith("PUT") and index is not None and index > len(content):
            raise ValueError("an index is out of range")
    unpickler = _Unpickler(BytesIO(content))
    unpickler.allowed = {(each.__module__, each.__qualname__): each for each in allow}
    result = unpickler.load()
    if not _count_stored(result, set()):
        raise InputError("it is a pickle of nothing that this library stores")
    return result


def _count_stored(value: Any, seen: set[int]) -> int:
    """The library's objects in a value and its containers. No stand-in may reach the caller."""
    if isinstance(value, tuple(KINDS.values())):
        if not isinstance(value, frozenset) and not vars(value):
            raise ValueError("an object has no state")
        return 1
    cls = value if isinstance(value, type) else type(value)
    if issubclass(cls, StandIn):
        raise InputError(f"it is a pickle of a {quoted(cls.__name__)}, which cannot be restored")
    if not isinstance(value, dict | list | tuple | set | frozenset) or id(value) in seen:
        return 0
    seen.add(id(value))
    inside = [*value, *value.values()] if isinstance(value, dict) else value
    return sum(_count_stored(each, seen) for each in inside)
