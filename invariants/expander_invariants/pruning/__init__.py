"""Auditing an expander pruner (Theorem 1.3)."""
