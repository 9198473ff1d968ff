"""Run the ledger: the lemmas, counterexamples and audits behind each statement of the paper."""
