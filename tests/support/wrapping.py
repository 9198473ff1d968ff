"""Putting a fault into the library by wrapping one of its functions or methods.

A wrapper gets the true function first, and then the arguments of the call.
"""

from contextlib import contextmanager


@contextmanager
def replaced(owner, name, value):
    """Within this, `owner.name` is `value`. The owner is a module, a class or an object."""
    true = getattr(owner, name)
    inherited = hasattr(owner, "__dict__") and name not in vars(owner)
    setattr(owner, name, value)
    try:
        yield
    finally:
        delattr(owner, name) if inherited else setattr(owner, name, true)


def wrapped(owner, name, wrapper):
    """Within this, calls of `owner.name` go to `wrapper`."""
    true = getattr(owner, name)
    return replaced(owner, name, lambda *given, **named: wrapper(true, *given, **named))


def whenever_running(steps, change, *arguments):
    """The generator `steps`, with `change(*arguments)` in force only while it runs.

    A background job is suspended between deletions, and other work must not see the change.
    """
    while True:
        with change(*arguments):
            try:
                value = next(steps)
            except StopIteration as end:
                return end.value
        yield value
