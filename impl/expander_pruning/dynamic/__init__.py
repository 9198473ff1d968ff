"""A decomposition that is kept up to date as edges and vertices come and go.

`dynamic_decomposition` has the caller's labels, and `upkeep` decides what each update does. A
cluster's guarantee rests on its being connected if it is `small`, and otherwise on its `pruner`.
A `repair` decomposes a few clusters again, and `ids` names the clusters after every update.
"""
