"""Runs the command in a folder that lasts only as long as the call."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ._messages import InputError, reworded, warn

_BAD_INPUT = 2
_INTERRUPTED = 130
_PROGRESS = re.compile(r"[^\r\n]+ \[[#.]{20}\] \d+%[^\r\n]*")


def executable() -> str:
    """The build that DRIFTGRAPH_COMMAND names, or else the one that came in the wheel."""
    carried = Path(__file__).parent / "bin" / ("driftgraph.exe" if sys.platform == "win32" else "driftgraph")
    path = Path(os.environ.get("DRIFTGRAPH_COMMAND") or carried).absolute()
    if not path.is_file():
        raise RuntimeError(f"There is no command at '{path}'. Install a wheel, or set DRIFTGRAPH_COMMAND to a build.")
    return str(path)


class Workspace:
    """The command's working folder. It writes nowhere else, so it can be killed at any moment."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def put(self, name: str, content: bytes) -> str:
        """Writes a file, and returns the argument that names it."""
        (self._folder / name).write_bytes(content)
        return name

    def results(self) -> dict[str, bytes]:
        """The files that the command wrote under ``--out=out``, by name."""
        return {path.name: path.read_bytes() for path in (self._folder / "out").iterdir()}

    def ask(self, *arguments: str) -> dict[str, Any]:
        """A command's JSON. Its warnings become Python's."""
        answer: dict[str, Any] = json.loads(self.run(*arguments, "--json"))
        for warning in answer["warnings"]:
            warn(reworded(warning))
        return answer

    def run(self, *arguments: str) -> bytes:
        """A command's standard output."""
        redraw = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        settings = {
            "DRIFTGRAPH_PROGRESS": str(int(redraw)),
            "DOTNET_EnableDiagnostics": "0",  # A killed runtime would leave its sockets behind.
            "LC_ALL": "C.UTF-8",
        }
        with tempfile.TemporaryFile(dir=self._folder) as output, subprocess.Popen(
            [executable(), *arguments],
            bufsize=0,
            cwd=self._folder,
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
        ) as child:
            try:
                assert child.stderr is not None
                log = _follow(child.stderr, redraw)
            except BaseException:
                child.kill()
                raise
            finally:
                child.wait()
            if child.returncode != 0:
                raise _failure(child.returncode, log)
            output.seek(0)
            return output.read()


@contextmanager
def workspace() -> Iterator[Workspace]:
    with tempfile.TemporaryDirectory(prefix="driftgraph-") as folder:
        yield Workspace(Path(folder))


def _follow(errors: IO[bytes], redraw: bool) -> str:
    """All that the command says. Its progress goes on to ``sys.stderr``, which a notebook shows under the cell."""
    log, drawn = bytearray(), 0
    try:
        while chunk := errors.read(1 << 16):
            log += chunk
            for line in _PROGRESS.findall(chunk.decode(errors="replace")):
                drawn = max(drawn, len(line)) if redraw else 0
                print(f"\r{line:{drawn}}" if redraw else f"{line}\n", end="", file=sys.stderr, flush=True)
    finally:
        if drawn:
            print(f"\r{'':{drawn}}\r", end="", file=sys.stderr, flush=True)
    return log.decode(errors="replace")


def _failure(status: int, log: str) -> BaseException:
    if status == _INTERRUPTED:
        return KeyboardInterrupt()
    error = re.search(r"(?:^|\r)error: ([^\r\n]*)", log, re.MULTILINE)
    message = reworded(error[1]) if error else log.strip()
    return InputError(message) if status == _BAD_INPUT else RuntimeError(f"driftgraph failed ({status}): {message}")
