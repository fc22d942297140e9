"""Ways to talk to `live`: without a process, in one run, or a line at a time."""

import json
import subprocess
import sys
from contextlib import contextmanager

from click.testing import CliRunner

from unclash._cli import main
from unclash._cli.gap import Gap
from unclash._cli.live.flags import Flags
from unclash._cli.live.session import Session
from unclash._desk.clerk import Clerk
from unclash._spelling.capacity import Capacity

LIVE = [sys.executable, "-m", "unclash", "live"]
PIPES = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)


def start(gap=None, changes=False, **options):
    """A ledger, and a function from a line, or a dict to send as JSON, to its answer."""
    defaults = {"closed": "left", "engine": "blocked", "capacity": Capacity(), "rooms": {}}
    defaults |= dict.fromkeys(["first", "day_first", "decimal"])
    clerk = Clerk(timeout=0)
    Flags(gap=gap and Gap.parse(gap), **defaults | options).fill_in(clerk.ledger)
    session = Session(clerk, changes=changes)

    def say(line):
        if isinstance(line, dict):
            return json.loads(say(json.dumps(line)))
        (said,) = session.answer_all([line.encode() if isinstance(line, str) else line])
        return said[0] if said else None

    return clerk.ledger, say


def answers(*said, **options):
    return list(map(start(**options)[1], said))


def contents(ledger):
    records = {identity: ledger.record(identity) for identity in ledger.entries}
    return {
        identity: (one.entry.resource, one.start, one.end, one.weight, one.pinned, one.selected)
        for identity, one in records.items()
    }


def as_bytes(lines):
    return "".join(f"{json.dumps(x) if isinstance(x, dict) else x}\n" for x in lines).encode()


def run(flags, *lines):
    """The whole command, in this process: its status, its answers and its standard error."""
    words = ["live", *map(str, flags)]
    done = CliRunner().invoke(main, words, input=as_bytes(lines), catch_exceptions=False)
    said = [json.loads(x) if x.startswith("{") else x for x in done.stdout.splitlines()]
    return done.exit_code, said, done.stderr


@contextmanager
def process(*flags, **options):
    """It is killed at the end of the block, if it still runs."""
    with subprocess.Popen([*LIVE, *flags], **PIPES | options) as live:
        try:
            yield live
        finally:
            live.kill()


def ask(live, line):
    live.stdin.write(as_bytes([line]))
    live.stdin.flush()
    answer = live.stdout.readline().decode().rstrip("\n")
    return json.loads(answer) if isinstance(line, dict) else answer
