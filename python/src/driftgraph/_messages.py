"""Errors and warnings, in the terms of a Python caller."""

import inspect
import re
import warnings
from itertools import takewhile

FRAME = "the frame"
"""The name of the file that a frame is written to, and so what the command's messages call it."""

_KEYWORDS = {"from": "start", "to": "end", "no-bends": "bends", "no-spreads": "spreads"}
_QUOTED_OR_JARGON = re.compile(r"(?<!\w)'.*?'(?!\w)|(?<![\w-])--(?P<flag>[a-z]+(?:-[a-z]+)*)|\bline (?P<line>\d+)")


class InputError(ValueError):
    """Data or options that cannot be used. The message says what to do."""


class DriftgraphWarning(UserWarning):
    """A reason to doubt how the data were read, or a result."""


def reworded(message: str) -> str:
    """A message of the command, with keywords for flags and a frame's positions for lines. Quoted names stay."""

    def reword(match: re.Match[str]) -> str:
        if flag := match["flag"]:
            return f"`{_KEYWORDS.get(flag, flag.replace('-', '_'))}`"
        if match["line"] and FRAME in message:
            return f"position {int(match['line']) - 2}"
        return match[0]

    return _QUOTED_OR_JARGON.sub(reword, message)


def warn(message: str) -> None:
    """Warns at the caller's own line, however deep in this package the reason was found."""
    ours = takewhile(lambda call: call.frame.f_globals.get("__package__") == __package__, inspect.stack(context=0))
    warnings.warn(message, DriftgraphWarning, stacklevel=len(list(ours)) + 1)
