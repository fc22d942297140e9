"""The paper's definitions, as scans of half-open `{handle: (start, end)}` given oldest first."""

from itertools import pairwise

from tests.greedy import in_order
from unclash._native import NIL


def first_from(intervals, time):
    return next((key for key in in_order(intervals) if intervals[key][0] >= time), NIL)


def right_compatibles(intervals):
    """rc of each interval, which is the compatibility forest."""
    order = in_order(intervals)
    return {
        key: next((other for other in order if intervals[other][0] >= end), NIL)
        for key, (_, end) in intervals.items()
    }


def left_compatibles(intervals):
    order = in_order(intervals)[::-1]
    return {
        key: next((other for other in order if intervals[other][1] <= start), NIL)
        for key, (start, _) in intervals.items()
    }


def linearised_edges(intervals):
    """`{child: (parent, weight)}`, where an edge of E_c weighs 1 and an equivalent edge 0."""
    rc = right_compatibles(intervals)
    return {
        child: (following, 0) if rc[child] == rc[following] else (rc[child], 1)
        for child, following in pairwise(in_order(intervals))
    }


def is_monotonic(intervals):
    starts = [intervals[key][0] for key in in_order(intervals)]
    return starts == sorted(starts)
