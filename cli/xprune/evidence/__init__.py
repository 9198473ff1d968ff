"""The ledger's evidence that runs the library, which neither the spec nor the auditor imports."""
