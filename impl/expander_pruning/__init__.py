"""Expander pruning with worst-case recourse and update time."""
