"""A seeded simulation of many processes and their faults, over the real routes and services.

`python -m tests.simulation FIRST [LAST]` runs seeds. One seed always gives the same run.
"""
