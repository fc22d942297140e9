"""The turnaround time, as it is typed after --gap."""

import math
import re
from dataclasses import dataclass

from unclash._files import durations
from unclash._files.errors import WrongCallError
from unclash._times.kinds import DAY

_NUMBER = re.compile(r"\+?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST = 2**63 - 1


@dataclass(frozen=True)
class Gap:
    """Either a bare number, or a length of time."""

    text: str
    number: int | float | None = None
    nanoseconds: int | None = None

    @classmethod
    def parse(cls, text: str) -> "Gap":
        """A `ValueError` completes the sentence "The text ..."."""
        text = text.strip()
        if _NUMBER.fullmatch(text):
            number = int(text) if text.isdigit() and len(text) < 100 else float(text)
            if math.isinf(number) or number > _LARGEST:
                raise ValueError("is too large")
            return cls(text, number=int(number) if number == int(number) else number)
        try:
            length = durations.nanoseconds(text, decimal=None if "," in text else ".")
        except durations.NoUnitError as error:
            raise ValueError(f"{error}; write it like 15m or 1h30m") from None
        if length > _LARGEST:
            raise ValueError("is too large")
        return cls(text, nanoseconds=length)

    def for_numbers(self) -> int | float:
        if self.number is None:
            raise WrongCallError(
                f"the times are plain numbers, so --gap {self.text} must be one too, in their unit"
            )
        return self.number

    def for_times(self, *, whole_days: bool = False) -> int:
        """In nanoseconds."""
        if self.number:
            raise WrongCallError(
                f"--gap {self.text} needs a unit, as in {self.text}m, {self.text}h or {self.text}d"
            )
        length = self.nanoseconds or 0
        if whole_days and length % DAY:
            raise WrongCallError(f"the times are dates, so --gap {self.text} must be whole days")
        return length
