"""The small graphs and deletions that searches and sweeps try."""
