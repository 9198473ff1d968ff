"""Storing an object as plain data, in a file or a pickle, so that any later release opens it."""
