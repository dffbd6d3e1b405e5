"""Hands data to the command: paths as they are, and a frame with its time and its groups settled."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._clocks import Clock, Numbers, Rows, Zoned, clock_of
from ._command import Workspace
from ._frames import LAYOUT, Sheet, as_frame, is_dated
from ._legend import Legend
from ._messages import FRAME, InputError, reworded, warn
from ._names import Names
from ._options import FilePath, absolute, flags

Data: TypeAlias = pd.DataFrame | pd.Series | npt.NDArray[Any] | FilePath | Sequence[FilePath]


def paths_of(data: Data) -> list[str]:
    """Empty if the data are in memory."""
    paths = data if isinstance(data, (list, tuple)) else [data]
    return [absolute(path) for path in paths] if all(isinstance(path, (str, os.PathLike)) for path in paths) else []


def hand_over(
    work: Workspace, data: Data, options: Mapping[str, Any], earlier: Legend | None = None
) -> tuple[list[str], Legend]:
    """The arguments for some data and a command's options, and the legend of its results.

    Rows for an existing model are put in the terms of its ``earlier`` legend.
    """
    if paths := paths_of(data):
        legend = earlier or Legend()
        return [*paths, *flags(options, legend)], legend
    frame = as_frame(data)
    return _Handover(work, frame.T if options.get("across") else frame, options, earlier).arguments()


class _Handover:
    """Finds a frame's time.

    In order of preference, that is the ``time`` option, dates in the index or a column, a named index of numbers,
    what the command finds as it would in a file, and an unnamed index of numbers.
    """

    def __init__(self, work: Workspace, frame: pd.DataFrame, options: Mapping[str, Any], earlier: Legend | None) -> None:
        self._work, self._earlier = work, earlier
        self._sheet = Sheet(frame, earlier.variables if earlier else None)
        self._options = {**options, **LAYOUT}
        self._legend = replace(earlier or Legend(), variables=self._sheet.names)
        self._spelled: dict[str, pd.Series] = {}
        self._group, self._pivot = self._column_for("group"), self._column_for("pivot")

    def arguments(self) -> tuple[list[str], Legend]:
        if self._earlier is None and self._sheet.twins:
            warn(f"Some columns share a label, so the later ones are called {_quoted(self._sheet.twins)}.")
        if self._group is not None:
            self._spell_groups(self._group)
        if self._pivot is not None:
            self._spelled[self._pivot] = self._sheet.columns[self._pivot]

        time = self._column_for("time") or self._evident_time()
        if time is not None:
            self._take_time(time)
        elif self._options.get("time") is False:
            self._count_rows(Rows())
        elif self._options.get("time") is None and not self._command_finds_time():
            self._fall_back_on_index()
        return [self._write(), *flags(self._options, self._legend)], self._legend

    def _column_for(self, role: str) -> str | None:
        """The one column that an option names, or that it named in the fit."""
        label = self._options.get(role)
        if label is False or isinstance(label, list):
            return None
        name = self._legend.roles.get(role) if label is None else self._sheet.names.name(label)
        if name not in self._sheet.columns:
            if label is None:
                return None
            raise InputError(f"`{role}`: the frame has no column {label!r}. It has {_quoted(self._sheet.columns)}.")
        self._require_filled(name, role)
        self._options[role] = self._sheet.names.label(name)
        self._legend = replace(self._legend, roles={**self._legend.roles, role: name})
        return name

    def _require_filled(self, name: str, role: str) -> None:
        if (absent := self._sheet.columns[name].isna()).any():
            raise InputError(f"The {role} is missing at position {absent.argmax()}. Fill it in, or drop the row.")

    def _spell_groups(self, group: str) -> None:
        codes, labels = pd.factorize(self._sheet.columns[group])
        if self._earlier is None:
            self._legend = replace(self._legend, recordings=Names.of(labels))
        self._spelled[group] = pd.Series(np.array(self._legend.recordings.distinct(labels))[codes])

    def _evident_time(self) -> str | None:
        if self._options.get("time") is not None:
            return None
        free = {name: column for name, column in self._sheet.columns.items() if name not in self._spelled}
        levels = [name for name in self._sheet.levels if name in free]
        candidates = [
            *(name for name in levels if is_dated(free[name]) or free[name].dtype.kind == "m"),
            *(name for name in free if is_dated(free[name])),
            *(name for name in levels if len(levels) == 1 and free[name].dtype.kind in "iuf"),
        ]
        return candidates[0] if candidates else None

    def _take_time(self, name: str, clock: Clock | None = None) -> None:
        self._require_filled(name, "time")
        times = self._sheet.columns[name]
        if self._earlier and isinstance(self._earlier.clock, Zoned) and is_dated(times):
            clock = self._earlier.clock
        clock = clock or (Clock() if self._options.get("dates") else clock_of(times))
        if isinstance(clock, Numbers):
            self._options["dates"] = "numbers"
        self._options["time"] = self._sheet.names.label(name)
        self._spelled = {name: pd.Series([clock.spell(time) for time in times]), **self._spelled}
        self._legend = replace(self._legend, clock=clock)
        if clock == Clock() and times.dtype.kind == "M":
            self._warn_of_clock_changes(times)

    def _count_rows(self, clock: Rows) -> None:
        self._options["time"] = False
        self._legend = replace(self._legend, clock=clock)

    def _command_finds_time(self) -> bool:
        if self._earlier is not None:
            return not isinstance(self._earlier.clock, (Rows, Numbers))
        return self._inspect()["frequency"] is not None

    def _warn_of_clock_changes(self, times: pd.Series) -> None:
        """The command may move times without a zone to one clock. They are then no longer the user's own."""
        steps = times.diff().dropna().abs()
        if steps.nunique() > 1 and steps.min() <= pd.Timedelta(hours=1):
            for note in self._inspect()["notes"]:
                if "clock" in note:
                    warn(f"{reworded(note)} To keep the times as they are, give them their zone with tz_localize().")

    def _inspect(self) -> Any:
        keywords = ("time", "group", "pivot", "dates", "frequency", "missing", "columns", *LAYOUT)
        asked = flags({keyword: self._options.get(keyword) for keyword in keywords}, self._legend)
        return json.loads(self._work.run("inspect", self._write(), *asked, "--json"))

    def _fall_back_on_index(self) -> None:
        counter, earlier = self._sheet.counter, self._earlier and self._earlier.clock
        if counter is None or self._pivot is not None:
            return self._count_rows(Rows())

        steps = (counter.groupby(self._spelled[self._group]) if self._group else counter).diff().dropna()
        if (steps <= 0).any() and not isinstance(earlier, Numbers):
            warn("The index runs backwards or starts again, so rows are taken as they stand. Sort it, or pass `group`.")
            return self._count_rows(Rows())

        # A gap in an index that has counted rows, as after dropna(), is a gap in time.
        counts = counter.dtype.kind != "f" and (steps.nunique() <= 1 or counter.equals(pd.Series(counter.index)))
        if isinstance(earlier, Numbers) or not counts:
            return self._take_time(self._sheet.adopt_counter(), Numbers())
        self._count_rows(Rows() if self._group else Rows(int(counter[0]), int(steps.min()) if len(steps) else 1))

    def _write(self) -> str:
        time = self._options.get("time")
        return self._work.put(FRAME, self._sheet.to_csv(self._spelled, settled=time is not None and not isinstance(time, list)))


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(map(repr, names))
