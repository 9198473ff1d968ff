"""The quality, time and memory of the sparsifier."""
