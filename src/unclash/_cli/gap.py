"""The turnaround time, as it is typed after --gap."""

from dataclasses import dataclass
from decimal import Decimal

from unclash._files.model.errors import WrongCallError
from unclash._spelling import durations
from unclash._spelling.numbers import mark_for, read_number
from unclash._times.forms import length_of
from unclash._times.kinds import DAY, Kind, UserTime

_LARGEST = 2**63 - 1


@dataclass(frozen=True)
class Gap:
    """Either a bare number, or a length of time."""

    text: str
    number: int | float | None = None
    nanoseconds: int | None = None
    flag: str = "--gap"  # or another that takes a length

    @classmethod
    def parse(cls, text: str, decimal: str | None = None, unit: int | None = None) -> "Gap":
        """Read a length as it was typed. With a `unit`, a bare number is a length of time.

        A `ValueError` completes the sentence "The text ...".
        """
        decimal, text = mark_for(text, decimal), text.strip()
        try:
            number = None if unit else read_number(text, decimal)
            amount: Decimal | int | None = number
            if amount is None:
                mark = decimal or (None if "," in text else ".")
                amount = durations.nanoseconds(text, unit=unit, colon_unit=unit, decimal=mark)
        except durations.NoUnitError as error:
            raise ValueError(f"{error}; write it like 15m or 1h30m") from None
        if not 0 <= amount <= _LARGEST:
            raise ValueError("is negative" if amount < 0 else "is too large")
        if number is None:
            return cls(text, nanoseconds=int(amount))
        return cls(text, number=int(number) if number == int(number) else float(number))

    @property
    def value(self) -> UserTime:
        """The length as the library takes it. Zero becomes None, which suits every kind of time."""
        return length_of(self.nanoseconds) if self.nanoseconds else self.number or None

    def check(self, kind: Kind, *, in_file: bool = False) -> None:
        """Raise `WrongCallError` unless this length suits that kind of time."""
        text = self.text
        if kind is Kind.NUMBER and self.number is None:
            advice = "; if they are not, say how they are spelled with --time-format" * in_file
            raise WrongCallError(
                f"the times are plain numbers, so {self.flag} {text} must be one too, with no unit "
                f"and no --unit{advice}"
            )
        if kind is not Kind.NUMBER and self.number:
            units = f"{text}m, {text}h or {text}d"
            raise WrongCallError(f"{self.flag} {text} needs a unit, as in {units}")
        if kind is Kind.DATE and (self.nanoseconds or 0) % DAY:
            raise WrongCallError(f"the times are dates, so {self.flag} {text} must be whole days")
