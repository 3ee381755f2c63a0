"""Runs one program, with a time limit, and takes its time and peak memory."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from shutil import which


@dataclass(frozen=True)
class Finished:
    status: int
    timed_out: bool
    seconds: float
    megabytes: float
    out: str
    err: str

    def complaint(self) -> str:
        lines = [line for line in self.err.splitlines() if line.strip() and not line.startswith("\t")]
        return f"exit status {self.status}" + (f": {lines[-1][:200]}" if lines else "")


def require(program: str, remedy: str) -> str:
    return which(program) or sys.exit(f"error: {program} is missing; {remedy}")


def run(command: list[str], timeout: float) -> Finished:
    """The peak comes from GNU time, since a direct child would start from this process's own peak."""
    timer = require("gtime" if sys.platform == "darwin" else "time", "install GNU time")
    with tempfile.TemporaryDirectory() as scratch:
        peak, timed_out = Path(scratch, "peak"), threading.Event()
        start = time.perf_counter()
        with subprocess.Popen([timer, "-f", "%M", "-o", str(peak), *command], stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, errors="replace",
                              start_new_session=True) as child:
            def stop() -> None:
                timed_out.set()
                with suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)

            alarm = threading.Timer(timeout, stop)
            alarm.start()
            try:
                out, err = child.communicate()
                seconds = time.perf_counter() - start
            finally:
                alarm.cancel()
                if child.poll() is None:
                    stop()
        kilobytes = 0 if timed_out.is_set() else int(peak.read_text().split()[-1])
    return Finished(child.returncode, timed_out.is_set(), seconds, kilobytes / 1024, out, err)
