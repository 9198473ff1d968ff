"""A user's own invariants: functions of a step, which become checks like any other."""
