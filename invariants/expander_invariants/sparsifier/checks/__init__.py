"""One checker for each promise of a sparsifier."""
