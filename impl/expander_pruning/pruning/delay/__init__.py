"""Sections 5 and 6: how vertices that the core gave up can wait to be published."""
