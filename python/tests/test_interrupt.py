"""Long work shows its progress, and can be stopped."""

import io
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import driftgraph


class ImpatientTerminal(io.StringIO):
    """Presses Ctrl-C at the first thing that it is shown."""

    def isatty(self) -> bool:
        return True

    def write(self, text: str) -> int:
        first, written = not self.tell(), super().write(text)
        if first:
            signal.raise_signal(signal.SIGINT)
        return written


def test_ctrl_c_stops_the_child_and_leaves_nothing(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    children, start, terminal = [], subprocess.Popen, ImpatientTerminal()

    def watched(*arguments: Any, **options: Any) -> Any:
        children.append(start(*arguments, **options))
        return children[-1]

    monkeypatch.setattr(subprocess, "Popen", watched)
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.chdir(tmp_path)

    # A test runner may have been started with Ctrl-C ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        driftgraph.fit(np.random.default_rng(1).normal(size=(2000, 8)), method="saem", time=False, threads=1)
    signal.signal(signal.SIGINT, before)

    _, progress, erasure, _ = terminal.getvalue().split("\r")
    assert "%" in progress and erasure == " " * len(progress)
    assert [child.returncode not in (None, 0) for child in children] == [True]
    assert os.listdir(tmp_path) == []
