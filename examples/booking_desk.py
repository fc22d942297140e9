"""A booking desk that tells people when their request is accepted or bumped, and by whom.

One room takes as many meetings as can fit, with ten minutes between them. A change feed says
whose luck has turned after each request, so the desk never goes through all the bookings.
"""

from datetime import time, timedelta

from unclash import Schedule


class Desk:
    def __init__(self) -> None:
        self.room: Schedule[str, time] = Schedule(gap=timedelta(minutes=10))
        self.feed = self.room.watch()

    def request(self, team: str, start: time, end: time) -> None:
        print(f"{team} asks for {start:%H:%M} to {end:%H:%M}")
        self.room[team] = (start, end)
        if team not in self.room.selected:
            self.tell(team, f"you are waiting behind {self.room.blocker(team)}")
        self.announce_changes(cause=team)

    def cancel(self, team: str) -> None:
        print(f"{team} cancels")
        del self.room[team]
        self.announce_changes(cause=team)

    def announce_changes(self, cause: str) -> None:
        changes = self.feed.poll()
        for team in changes.dropped:
            if team != cause:
                self.tell(team, f"you were bumped by {self.room.blocker(team)}")
        for team in changes.added:
            self.tell(team, "you are accepted")

    def tell(self, team: str, message: str) -> None:
        print(f"  to {team}: {message}")


def main() -> None:
    desk = Desk()
    desk.request("Sales", time(9), time(12))
    desk.request("Design", time(9), time(10))
    desk.request("Legal", time(10), time(11))
    desk.request("Legal", time(10, 15), time(11))
    desk.cancel("Design")
    desk.cancel("Legal")


if __name__ == "__main__":
    main()
