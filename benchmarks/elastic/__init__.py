"""The elastic engine, beside the baseline and the default engine."""
