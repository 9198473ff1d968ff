"""Measures the engines, and writes docs/benchmarks.md. Run it with `make benchmarks`."""
