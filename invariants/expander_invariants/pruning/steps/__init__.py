"""A run's steps in the user's own labels: what an invariant, `explain` and a notebook read.

A view is worked out from the engine's evidence when it is asked for, and never changes afterwards.
It checks nothing, so at a step that failed it may show, or raise on, evidence that is malformed.
"""
