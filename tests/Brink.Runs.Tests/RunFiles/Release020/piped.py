import json
import os
import sys
import time

for count, line in enumerate(sys.stdin):
    if count == 6 and "HANG" in os.environ:
        time.sleep(20)
    print(json.dumps({"mass": (json.loads(line)["depth"] - 22) ** 2}), flush=True)
