"""An audit as a file that can be checked again with no engine. docs/traces.md is the format.

`writing` and `reading` know the order of the records, `encoding` and `decoding` the evidence in a
step, `chain` and `nets` the redundancy that shows an edit, and `verifying` gives the verdict.
"""
