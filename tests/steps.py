"""Costs that do not depend on a clock."""

import sys


def steps(action):
    """Lines of Python that the action runs."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(None)
    return count
