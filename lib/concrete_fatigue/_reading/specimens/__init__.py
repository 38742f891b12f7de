"""The third stage: a table into `Tests`, held against what fatigue data look like."""
