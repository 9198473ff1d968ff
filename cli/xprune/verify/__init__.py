"""Check a saved trace again, or total the results of a sweep. No engine runs."""
