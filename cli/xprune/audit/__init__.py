"""Run deletions through engines, and check every step."""
