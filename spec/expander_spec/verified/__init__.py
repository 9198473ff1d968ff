"""The checker that is proved in Lean: its sources in `lean/`, its input, and how it is run.

Nothing that makes a certificate is trusted. docs/certificates.md describes the format.
"""
