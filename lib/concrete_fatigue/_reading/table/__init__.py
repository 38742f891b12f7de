"""The second stage: cells into a `Table`, in which each column and row has its role."""
