"""Runs the program with a probe in it, and prints what the probe measured, in milliseconds.

    window_probe.py PROJECT                   CPU time to the first paint; works under 1.0.0 too
    window_probe.py PROJECT VIEW [--at-once]  the longest stall on first opening that view

A stall is the CPU time that the process, with all its threads, spends between two turns of the
event loop, so other programs do not lengthen it. The view is opened once the start's loading has
ended, or at once after the first paint. Annotate's figure covers that loading.
"""

import importlib
import os
import sys
import threading
import time

QUIET_SECONDS, BUSY_SECONDS = 1.0, 0.02


def after_first_paint(action):
    """Imports nothing ahead of the program, which would change how it starts."""
    import_module = importlib.import_module

    def import_and_watch(name, package=None):
        module = import_module(name, package)
        if name == "bracketlab.gui.views.annotate.view":
            importlib.import_module = import_module
            watch(sys.modules["bracketlab.gui.views.annotate.strip"].WordStrip)
        return module

    def watch(strip):
        paint, waiting = strip.paintEvent, [action]
        strip.paintEvent = lambda *given: (paint(*given), waiting and waiting.pop()())

    importlib.import_module = import_and_watch


def finish(seconds):
    print(1000 * seconds, flush=True)
    os._exit(0)


class StallWatch:
    """Clicks the view's button, and watches until its loads and jobs have ended."""

    def __init__(self, view, at_once):
        from PySide6.QtCore import QTimer
        from PySide6.QtWidgets import QApplication

        from bracketlab.gui.services.jobs import Jobs

        start = Jobs.start  # On a busy machine a job that yields the processor would never end.
        Jobs.start = lambda *given, background=False, **named: start(*given, **named)
        self.window = next(each for each in QApplication.topLevelWidgets() if hasattr(each, "desk"))
        self.view, self.at_once, self.is_open = view, at_once or view == "annotate", False
        self.longest, self.last_turn, self.busy_at = 0, time.process_time(), time.monotonic()
        self.timer = QTimer(self.window, interval=10)
        self.timer.timeout.connect(lambda: self.turn())
        self.timer.start()

    def turn(self):
        now = time.process_time()
        stall, self.last_turn = now - self.last_turn, now
        if self.is_open:
            self.longest = max(self.longest, stall)
        if stall > BUSY_SECONDS or any(each.daemon for each in threading.enumerate()):
            self.busy_at = time.monotonic()
        is_quiet = time.monotonic() - self.busy_at > QUIET_SECONDS
        if self.is_open and is_quiet:
            if self.window.desk.view_name != self.view or self.window.banner.isVisible():
                os._exit(1)
            finish(self.longest)
        elif not self.is_open and (is_quiet or self.at_once):
            self.is_open, self.busy_at = True, time.monotonic()
            self.window.rail.buttons[self.view].click()


def run(project, view=None, at_once=False):
    if view is None:
        after_first_paint(lambda: finish(time.process_time()))
    else:
        after_first_paint(lambda: StallWatch(view, at_once))
    from bracketlab.main import main

    sys.exit(main([project, "--view", "annotate"]) or 1)


if __name__ == "__main__":
    run(*sys.argv[1:])
