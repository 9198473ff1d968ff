"""The engines: a proposer, and a rule for when its proposals are published."""
