"""Sections 5 and 6: spreading the vertices that the proposer gives up over many steps.

A proposed vertex is **pending** until it is **published**, which is when the caller sees it pruned.
The vertices that one step proposes are a **generation**. Start reading at `stack`.
"""
