"""Splitting any graph into expanders, as a metered computation that can pause anywhere.

`pipeline` runs the stages in order, and `decompose` puts the result into the caller's labels.
"""
