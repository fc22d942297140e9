"""Hold a conversation with `unclash live` over pipes, as a program in any language can.

Write one JSON object on a line, flush, and read one line back.
"""

import json
import subprocess
import sys
from typing import Any

COMMAND = [sys.executable, "-m", "unclash", "live", "--changes"]
JOBS = {"backup": ("01:00", "05:00"), "reindex": ("01:30", "02:00"), "report": ("03:00", "04:00")}


def main() -> None:
    pipe = subprocess.PIPE
    with subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, encoding="utf-8") as live:

        def ask(op: str, **fields: Any) -> dict[str, Any]:
            print(json.dumps({"op": op, **fields}), file=live.stdin, flush=True)
            answer = json.loads(live.stdout.readline())
            if not answer["ok"]:
                raise ValueError(answer["error"])
            return answer

        for job, (start, end) in JOBS.items():
            answer = ask("add", key=job, start=start, end=end)
            print(f"add {job}: in {answer['added']}, out {answer['dropped']}")
        print("backup is blocked by", ask("why", key="backup")["blocker"])

        # The next request depends on the last answer.
        start, end = ask("gaps", start="01:00", end="08:00")["gaps"][-1]
        ask("add", key="backup", start=start, end=end)
        print(f"move backup to the last free stretch, {start} to {end}")
        print("tonight:", *ask("list")["keys"])


if __name__ == "__main__":
    main()
