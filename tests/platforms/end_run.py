"""Ends a run on Windows, as `kill` or as the `close` of its console does. Reads the ids of the run and of its simulator."""

import ctypes
import sys

ALL_ACCESS, CTRL_CLOSE_EVENT, PATIENCE_MILLISECONDS = 0x1F0FFF, 2, 120_000

kernel = ctypes.WinDLL("kernel32")
run, simulator = (kernel.OpenProcess(ALL_ACCESS, False, int(word)) for word in input().split())
assert run and simulator

if sys.argv[1] == "close":
    # Windows calls the process's handlers on a new thread, and ends the process when they return. Wine has no console to close.
    thread = kernel.CreateRemoteThread(run, None, 0, kernel.CtrlRoutine, CTRL_CLOSE_EVENT, 0, None)
    assert thread
    kernel.WaitForSingleObject(thread, PATIENCE_MILLISECONDS)

kernel.TerminateProcess(run, 1)
if kernel.WaitForSingleObject(simulator, PATIENCE_MILLISECONDS) == 0:
    print("The simulator has ended")
