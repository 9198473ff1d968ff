"""The mathematics of expander pruning, as plain records and functions."""
