"""Prune with no checks, and print one JSON line for each deletion."""
