"""What the chart of a resource's rooms shows."""

import sys
from typing import TYPE_CHECKING, Any

from unclash._desk import questions
from unclash._desk.booking import time_out
from unclash._desk.errors import RoomError
from unclash._desk.ledger import Ledger
from unclash._desk.resource import Resource
from unclash._mapping import ranges
from unclash._times.errors import shown
from unclash._times.kinds import measure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def chart_of(ledger: Ledger, resource: Resource, lo: Any, hi: Any) -> "Figure":
    """Draw the selected bookings that overlap a range. Needs matplotlib."""
    if resource.seats is None:
        subject = f"the resource {shown(str(resource.name))}" if resource.name else "the desk"
        raise RoomError(f"{subject} has no rooms to draw; name them first")
    if lo is None or hi is None:
        raise TypeError("a chart needs both ends of its range; give lo and hi")
    near = ranges.overlapping(resource.guard.contents, lo, hi)
    if measure(lo) == measure(hi):
        raise RoomError("a chart's range has no length; give a later end")
    if max(abs(measure(lo)[1]), abs(measure(hi)[1])) > sys.float_info.max:
        raise RoomError("a chart's range must lie within that of a float; give nearer ends")
    try:
        from unclash._plot.rooms import Stay, chart
    except ModuleNotFoundError as error:
        raise ImportError("a chart needs the 'plot' extra; install matplotlib") from error

    stays = [
        Stay(
            str(record.entry.key),
            time_out(ledger, record.start),
            time_out(ledger, record.end),
            record.room,
            record.pinned,
            record.entry.locked_to is not None,
        )
        for record in questions.records_of(ledger, resource, near)
        if record.selected
    ]
    lo, hi, now = (time_out(ledger, time) for time in (lo, hi, ledger.settings.get("now")))
    includes_ends = ledger.settings.rule.closed == "both"
    return chart(resource.seats.names, stays, lo, hi, now, str(resource.name), includes_ends)
