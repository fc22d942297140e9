from tests.trees.avl_invariants import check_avl
from unclash._native import NIL


def check_interval_tree(tree, intervals):
    nodes = check_avl(tree, tree.root)
    splits = [tree.keys[node] for node in nodes]
    assert splits == sorted(start for start, _ in intervals.values()), "the starts are the splits"
    kept = []
    for node in nodes:
        by_start = check_avl(tree.by_start, tree.start_roots[node])
        by_finish = check_avl(tree.by_finish, tree.finish_roots[node])
        assert sorted(by_start) == sorted(by_finish), "T_s(v) and T_f(v) hold one set"
        starts = [intervals[handle][0] for handle in by_start]
        assert starts == sorted(starts), "T_s(v) is by start"
        ends = [intervals[handle][1] for handle in by_finish]
        assert ends == sorted(ends, reverse=True), "T_f(v) is by descending end"
        for handle in by_start:
            held = range(*intervals[handle])
            assert tree.keys[node] in held, "an interval of I(v) contains split(v)"
            above = node
            while (above := tree.up[above]) != NIL:
                assert tree.keys[above] not in held, "and no higher split point"
        kept += by_start
    assert sorted(kept) == sorted(intervals), "each interval is kept once"


def covers_by_scan(intervals, start, end):
    """Those that would follow a new interval in the order, and start no later."""
    return sorted(
        handle
        for handle, (other_start, other_end) in intervals.items()
        if (other_end, -other_start) > (end, -start) and other_start <= start
    )
