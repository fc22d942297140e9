"""From an exact value back to a user's time."""

import sys
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any, NamedTuple

from unclash._times.kinds import (
    DAY,
    EPOCH,
    MICROSECOND,
    NUMPY_UNITS,
    Exact,
    Kind,
    measure,
    nanoseconds_in,
)

_LAST = nanoseconds_in(datetime.max - EPOCH)


class Form(NamedTuple):
    """How times were given, and so how they are given back."""

    numpy_unit: str | None = None  # if they were NumPy's
    zone: tzinfo | None = None

    def write(self, kind: Kind, exact: Exact) -> Any:
        """What the standard library cannot hold is written as NumPy or pandas would."""
        if kind is Kind.NUMBER:
            return exact
        exact = int(exact)
        if self.numpy_unit is None and exact % MICROSECOND == 0:
            try:
                return self._standard(kind, timedelta(microseconds=exact // MICROSECOND))
            except OverflowError:
                pass
        import numpy as np

        coarse = "D" if kind is Kind.DATE else "us"
        units = (self.numpy_unit or coarse, coarse, "ns")
        unit: Any = next(unit for unit in units if exact % NUMPY_UNITS[unit] == 0)
        if kind in (Kind.DURATION, Kind.CLOCK):
            return np.timedelta64(exact // NUMPY_UNITS[unit], unit)
        value = np.datetime64(exact // NUMPY_UNITS[unit], unit)
        if kind is Kind.AWARE and (pandas := sys.modules.get("pandas")):
            return pandas.Timestamp(value, tz=UTC).tz_convert(self.zone)
        return value

    def write_capped(self, kind: Kind, exact: Exact, floor: Exact) -> Any:
        """The same, but no later than the last time of the kind, unless `floor` is past that."""
        if self.numpy_unit is None and kind not in (Kind.NUMBER, Kind.DURATION):
            last = DAY - MICROSECOND if kind is Kind.CLOCK else _LAST
            if kind is Kind.AWARE:
                last = int(measure(datetime.max.replace(tzinfo=self.zone))[1])
            if floor <= last:
                exact = min(exact, last - last % DAY if kind is Kind.DATE else last)
        return self.write(kind, exact)

    def _standard(self, kind: Kind, delta: timedelta) -> Any:
        if kind is Kind.DURATION:
            return delta
        if kind is Kind.AWARE:
            return self._zoned(delta)
        moment = EPOCH + delta
        return (
            moment if kind is Kind.NAIVE else moment.date() if kind is Kind.DATE else moment.time()
        )

    def _zoned(self, delta: timedelta) -> datetime:
        try:
            return (EPOCH.replace(tzinfo=UTC) + delta).astimezone(self.zone)
        except OverflowError:  # within a day of either limit, the local time may still exist
            limit = (datetime.max if delta.days > 0 else datetime.min).replace(tzinfo=self.zone)
            return (EPOCH + (delta + (limit.utcoffset() or timedelta()))).replace(tzinfo=self.zone)


STANDARD = Form()


def form_of(value: Any) -> Form:
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.datetime64 | numpy.timedelta64):
        unit = numpy.datetime_data(value.dtype)[0]
        return Form(numpy_unit=unit if unit in NUMPY_UNITS else "D")
    return Form(zone=getattr(value, "tzinfo", None))
