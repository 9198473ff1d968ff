"""Check every deletion order on every small graph."""
