"""Turns an audited run into evidence for the Lean checker. Nothing here is trusted."""
