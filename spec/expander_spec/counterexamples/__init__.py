"""Inputs on which a statement of the paper, read as printed, comes out false.

Each is run in exact arithmetic. It checks the statement's hypotheses, computes what is claimed and
what is true, and checks the repaired statement on the same input. Models found them, and the
paper's authors have not confirmed them.
"""
