"""Engines side by side: on the same inputs, against the noise of relabelling, and as they grow."""
