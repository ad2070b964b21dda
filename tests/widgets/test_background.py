import threading

from tugbench.model.errors import InputError
from tugbench.widgets.background import Background


def endless(started):
    def job(progress):
        while True:
            started.set()
            progress(0.5, "working")
            threading.Event().wait(0.005)

    return job


def test_a_new_job_stops_the_old_and_jobs_between_them_never_run():
    work, ran, started, release = Background(), [], threading.Event(), threading.Event()

    def first(progress):
        started.set()
        release.wait()
        progress(0.5, "")
        ran.append("first")

    work.start(first)
    started.wait()
    work.start(lambda _: ran.append("second"))
    work.start(lambda _: ran.append("third"))
    release.set()
    assert work.wait(60)
    assert ran == ["third"]


def test_cancelled_work_says_so_and_can_start_again():
    work, started = Background(), threading.Event()
    work.start(endless(started))
    started.wait()
    work.cancel()
    assert work.wait(60)
    assert work.status["outcome"]["value"] == "Cancelled."
    started.clear()
    work.status.act("Start again")
    assert started.wait(60)
    work.cancel()


def test_a_failure_is_a_sentence_until_the_next_job_ends():
    def refuse(_):
        raise InputError("No labels. Add some.")

    work = Background()
    work.start(refuse)
    work.wait()
    assert work.status["outcome"] == {"value": "No labels. Add some.", "marked": True}
    work.start(lambda _: None)
    work.wait()
    assert work.status.state["fields"] == []
