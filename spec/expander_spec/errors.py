"""The one exception for input that a user can correct."""


class InputError(ValueError):
    """Bad input. The message names the cause and, for a file, the line."""
