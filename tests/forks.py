"""Running a function in a forked child, which may deadlock."""

import multiprocessing

_PATIENCE = 30


def in_a_fork(function):
    context = multiprocessing.get_context("fork")
    answer, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(function()))
    child.start()
    try:
        assert answer.poll(_PATIENCE), "the child is stuck"
        return answer.recv()
    finally:
        child.kill()
        child.join()
