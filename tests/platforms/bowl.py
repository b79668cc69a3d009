"""A simulator for the platforms' checks, in any mode.

--record WORD...  writes the words to arguments.json
--meet N          answers nothing until N processes of it have started
A file `hold` with a number keeps the next point waiting after that many answers, until the file is removed.
"""

import json
import os
import sys
import time
from pathlib import Path

PAUSE_SECONDS = 0.1
calls, hold = Path("calls"), Path("hold")

if sys.argv[1:2] == ["--record"]:
    Path("arguments.json").write_text(json.dumps(sys.argv[2:]))

if sys.argv[1:2] == ["--meet"]:
    Path(f"{os.getpid()}.started").touch()
    while len(list(Path().glob("*.started"))) < int(sys.argv[2]):
        time.sleep(PAUSE_SECONDS)

calls.touch()
for line in sys.stdin:
    if hold.exists() and len(calls.read_text().splitlines()) >= int(hold.read_text()):
        Path("held").write_text(f"{os.getppid()} {os.getpid()}\n")
        while hold.exists():
            time.sleep(PAUSE_SECONDS)
    with calls.open("a") as log:
        log.write(line)
    x, y = json.loads(line).values()
    print(json.dumps({"f": (x - 1) * (x - 1) + (y - 2) * (y - 2)}), flush=True)
