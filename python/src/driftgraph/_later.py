"""Rows that follow a model's: which recording they belong to, and where undated ones stand."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from ._clocks import Rows
from ._frames import Sheet, as_frame
from ._input import Data, paths_of
from ._legend import Legend
from ._messages import InputError


def by_recording(data: Data, legend: Legend, recording: Hashable, group: Hashable) -> dict[Hashable, Data]:
    """The rows of each recording that a frame's group column names; only those of ``recording``, if it is given."""
    name = legend.roles.get("group") if group is None else legend.variables.name(group)
    if name is None or paths_of(data):
        return {recording: data}
    frame = as_frame(data)
    column = Sheet(frame, legend.variables).columns.get(name)
    if column is None or column.hasnans:
        return {recording: frame}

    codes, labels = pd.factorize(column)
    parts = {label: frame[codes == code] for code, label in enumerate(labels)}
    if recording is None:
        return parts
    if recording not in parts:
        raise InputError(f"The frame has no rows of recording {recording!r}. Its last is {labels[-1]!r}.")
    return {recording: parts[recording]}


def following(data: Data, legend: Legend, end: str) -> Data:
    """Undated rows that go on counting from a model's ``end``, with an empty row for each number that they skip.

    An index that starts at zero says nothing of the earlier rows, and simply follows them.
    """
    clock = legend.clock
    if not isinstance(clock, Rows) or "group" in legend.roles or paths_of(data):
        return data
    frame = as_frame(data)
    index = frame.index
    if index.dtype.kind not in "iu" or index[0] == 0:
        return frame

    first = clock.read([end])[0] + clock.step
    due = pd.RangeIndex(first, index[-1] + 1, clock.step)
    if (np.diff(due.get_indexer(index), prepend=-1) <= 0).any():
        raise InputError(
            f"The model's next row is number {first}, but the new rows are numbered {index[0]} to {index[-1]}. "
            "Leave out those that it has seen, or reset their index if they simply follow on."
        )
    return frame.reindex(due)
