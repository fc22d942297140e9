import pytest

from unclash._planner import by_total, draft
from unclash._repair import best_first, largest_total, plan


@pytest.fixture
def small_limits(monkeypatch):
    """Let a few intervals meet all that is meant for many: deep trees, queues, solving again."""
    monkeypatch.setattr(plan, "NODE_LIMITS", (4, 4))
    monkeypatch.setattr(plan, "CROWD", 1)
    monkeypatch.setattr(largest_total, "LARGE_WINDOW", 6)
    monkeypatch.setattr(best_first, "LEAST_BUDGET", 500)
    monkeypatch.setattr(draft, "FEW", 5)
    monkeypatch.setattr(draft, "LONG_PICK", 2)
    monkeypatch.setattr(draft, "MOST_HELD", 3)
    monkeypatch.setattr(by_total, "MOST_HELD", 3)
    monkeypatch.setattr(by_total, "SPARE_REPAIRS", 3)
