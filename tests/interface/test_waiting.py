"""A long command shows what it is doing on a terminal, and a search that is too large is refused."""

import io
import threading

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, refusal

import condsize
from condsize.cli import waiting
from condsize.stage import report_stage
from condsize.studies.select.shell_and_tube import tubes as tubes_module


class Stream(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.terminal, self.shown = terminal, threading.Event()

    def isatty(self):
        return self.terminal

    def flush(self):
        if "Trying" in self.getvalue():
            self.shown.set()


@pytest.mark.parametrize("terminal", [True, False])
def test_a_terminal_is_told_the_stage_and_the_line_is_wiped(terminal, monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := Stream(terminal))
    monkeypatch.setattr(waiting, "QUIET_PERIOD", 0.0)
    with waiting.waiting():
        report_stage("Trying 5 of 9 units")
        stream.shown.wait(60 if terminal else 0.01)
    text = stream.getvalue()
    assert ("\rTrying 5 of 9 units (" in text and text.endswith(" \r")) if terminal else not text


def test_too_many_units_are_refused_before_they_are_made():
    lists = {"select.lengths": np.linspace(2, 9, 200), "select.shell_diameters": np.linspace(0.3, 2, 200)}
    assert "more than 1,500,000 units" in refusal(CHILLER, lists | {"select.passes": [1, 2, 4, 6, 8]}, condsize.select)


def test_too_many_tubes_are_refused_in_retubing(monkeypatch):
    monkeypatch.setattr(tubes_module, "MAX_TUBE_TYPES", 3)
    assert "tubes to try, and the limit is 3" in refusal(EXAMPLES / "retubing.toml", None, condsize.select)
