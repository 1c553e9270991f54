"""Workers are forked only from a process with one thread, so these tests start their own."""

import io
import os
import signal
import subprocess
import sys

import pytest

from gcpredict.screening.files import screen_file

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only")

# The command, in chunks of 20 records. `event` runs once 40 are written.
SCRIPT = """
import multiprocessing, os, signal, threading
from gcpredict.cli import main

def invoke(context, invoke=main.cli.invoke):
    from gcpredict.screening import chunks, journal

    def append(self, part, append=journal.Journal.append):
        append(self, part)
        if self.tally.records == 40:
            workers = multiprocessing.active_children()
            print(*(type(worker).__name__ for worker in workers), flush=True)
            {event}

    chunks._RECORDS_AT_ONCE, journal.Journal.append = 20, append
    {preparation}
    invoke(context)

main.cli.invoke = invoke
main.main()
"""


def screen(source, event="pass", preparation=""):
    """Returns only when every worker has ended, since they hold the pipes too."""
    script = SCRIPT.format(event=event, preparation=preparation)
    arguments = ["screen", source, "-o", source.with_name("out.csv"), "--jobs=2"]
    environment = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)


@pytest.fixture
def expected(compounds):
    screen_file(compounds, output := io.BytesIO())
    return output.getvalue()


def test_a_killed_fork_costs_no_rows(compounds, expected):
    done = screen(compounds, event="workers[0].kill()")
    assert (done.returncode, done.stdout.split()) == (0, ["ForkProcess"] * 2)
    assert compounds.with_name("out.csv").read_bytes() == expected


def test_forks_end_with_a_killed_parent_and_leave_the_run_free_to_resume(compounds, expected):
    done = screen(compounds, event="os.kill(os.getpid(), signal.SIGKILL)")
    assert (done.returncode, done.stdout.split()) == (-signal.SIGKILL, ["ForkProcess"] * 2)
    summary = screen_file(compounds, output := compounds.with_name("out.csv"), resume=True)
    assert (summary.resumed_records, output.read_bytes()) == (40, expected)


def test_a_process_with_another_thread_is_not_forked(compounds, expected):
    done = screen(compounds, preparation="threading.Thread(target=signal.pause, daemon=1).start()")
    assert (done.returncode, done.stdout.split()) == (0, ["SpawnProcess"] * 2)
    assert compounds.with_name("out.csv").read_bytes() == expected
