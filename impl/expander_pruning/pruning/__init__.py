"""Expander pruning (Theorems 5.1 and 6.4): `Pruner`, and the engines that it runs."""
