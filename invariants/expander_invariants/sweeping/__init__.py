"""Every deletion order on every graph of a list.

`orders` cuts the work into units, `units` runs one, `pools` says where, `journal` keeps the results
for a later start, and `driving` adds them up.
"""
