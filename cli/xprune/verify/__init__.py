"""Check a saved trace again or a certificate, or total the results of a sweep. No engine runs."""
