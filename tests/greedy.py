"""The rule, as plainly as it can be written. Everything else is judged against it."""


def in_order(intervals):
    """The keys of `{key: (start, end)}`, given oldest first, in the rule's order."""
    keys = sorted(intervals, key=lambda key: intervals[key][0], reverse=True)
    return sorted(keys, key=lambda key: intervals[key][1])


def greedy(intervals):
    """The selected keys of half-open `{key: (start, end)}`, given oldest first, in time order."""
    picks = []
    for key in in_order(intervals):
        if not picks or intervals[picks[-1]][1] <= intervals[key][0]:
            picks.append(key)
    return picks
