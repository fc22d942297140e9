"""Where a schedule was edited since a feed last looked."""


class Journal:
    def __init__(self) -> None:
        self.reaches: set[int] | None = set()  # of the intervals that came or went; None: anywhere
        self.reported = 0  # the size of the selection that the feed knows

    def note(self, reach: int, size: int) -> None:
        """Once the edits have paid for comparing everything, their places need no memory."""
        if self.reaches is not None:
            self.reaches.add(reach)
            if len(self.reaches) > 2 * (size + self.reported) + 8:
                self.reaches = None
