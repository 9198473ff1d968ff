"""Measurements, our targets for them, and their tables in the docs: `python -m benchmarks`."""
