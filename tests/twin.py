"""`Schedule` by brute force, on the user's own values."""

from datetime import UTC, datetime


def instant(time):
    """Python compares and adds in one zone by the wall clock, so aware datetimes go to UTC."""
    return time.astimezone(UTC) if isinstance(time, datetime) and time.tzinfo else time


class Twin:
    def __init__(self, closed="left", gap=None):
        self.closed, self.gap = closed, gap
        self.items = {}
        self.spans = {}  # oldest first

    def assign(self, key, interval):
        self.items[key] = interval
        span = tuple(map(instant, interval))
        if self.spans.get(key) != span:
            self.spans.pop(key, None)
            self.spans[key] = span

    def remove(self, key):
        del self.items[key], self.spans[key]

    def reach(self, key):
        return self.spans[key][1] + self.gap if self.gap else self.spans[key][1]

    def order(self):
        by_start = sorted(self.spans, key=lambda key: self.spans[key][0], reverse=True)
        return sorted(by_start, key=self.reach)

    def is_monotonic(self):
        starts = [self.spans[key][0] for key in self.order()]
        return starts == sorted(starts)

    def may_follow(self, earlier, later):
        reach, start = self.reach(earlier), self.spans[later][0]
        return reach < start if self.closed == "both" else reach <= start

    def within(self, lo=None, hi=None):
        picks = []
        for key in self.order():
            start, end = self.spans[key]
            inside = (lo is None or instant(lo) <= start) and (hi is None or end <= instant(hi))
            if inside and (not picks or self.may_follow(picks[-1], key)):
                picks.append(key)
        return picks

    def blocker(self, key):
        order, picks = self.order(), set(self.within())
        last = [other for other in order[: order.index(key) + 1] if other in picks][-1]
        return None if last == key else last

    def gaps(self, lo, hi):
        lo, hi = instant(lo), instant(hi)
        edges = [lo, *(time for key in self.within() for time in self.spans[key]), hi]
        clipped = [min(max(time, lo), hi) for time in edges]
        return [(a, b) for a, b in zip(clipped[::2], clipped[1::2], strict=True) if a < b]

    def selection(self):
        return {key: self.spans[key] for key in self.within()}
