"""The last stage: do the specimens look like fatigue tests, and is every life accounted for?

It runs whatever the options are. It only warns, and never changes what was read.
"""
