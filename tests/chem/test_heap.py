import subprocess
import sys
import threading

import pytest

from gcpredict.chem.heap import on_own_heap


def test_the_work_runs_in_a_thread_that_ends_with_it():
    thread = on_own_heap(threading.current_thread)
    assert thread is not threading.current_thread()
    assert not thread.is_alive()


def test_an_error_of_the_work_is_raised_once():
    calls = []

    def work():
        calls.append(1)
        raise RuntimeError("its own")

    with pytest.raises(RuntimeError, match="its own"):
        on_own_heap(work)
    assert calls == [1]


def test_a_thread_that_outlives_the_main_one_can_still_read_a_long_list():
    script = """
import threading
from gcpredict.chem.batch import read_batch

def late():
    threading.main_thread().join()
    print(len(read_batch(["C" * n for n in range(1, 101)]).molecules))

threading.Thread(target=late).start()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("100\n", "")
