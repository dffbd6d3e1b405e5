"""The command's times are ISO dates without a zone, or numbers. A clock turns one of pandas' kinds to and from them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime, timezone, tzinfo
from typing import Any

import numpy as np
import pandas as pd

from ._messages import InputError

# A whole number this large may be a date, as 202401 is.
_LEAST_PACKED_DATE = 100_000

# Rows keep their local dates if this share of them is at one time of day. The command treats a file so too.
_AT_ONE_TIME_OF_DAY = 0.9


@dataclass(frozen=True)
class Clock:
    """Times as the command has them, which come back as timestamps or numbers."""

    def spell(self, time: Any) -> str:
        if isinstance(time, pd.Period):
            return str(time.asfreq("us", how="start"))
        if isinstance(time, np.datetime64):
            time = pd.Timestamp(time)
        return time.isoformat() if isinstance(time, date) else str(time)

    def spell_end(self, time: Any) -> str:
        """The same for the end of a range, which takes in all of a period."""
        return str(time) if isinstance(time, pd.Period) else self.spell(time)

    def read(self, texts: Sequence[str]) -> pd.Index:
        if texts and re.match(r"\d{4}-", texts[0]):
            return pd.Index(np.array(texts, dtype="datetime64[us]").tolist())
        return pd.Index(pd.to_numeric(texts))

    def to_json(self) -> dict[str, Any]:
        return {"kind": type(self).__name__, **asdict(self)}


@dataclass(frozen=True)
class Numbers(Clock):
    """Plain numbers, however much they look like years."""


@dataclass(frozen=True)
class Durations(Numbers):
    """Elapsed times, which the command has as seconds."""

    def spell(self, time: Any) -> str:
        try:
            return f"{pd.Timedelta(time).total_seconds():.6f}"
        except ValueError:
            raise InputError(f"The rows have elapsed times, so give a Timedelta in place of {time!r}.") from None

    def read(self, texts: Sequence[str]) -> pd.Index:
        return pd.to_timedelta(super().read(texts), unit="s").round("us")


@dataclass(frozen=True)
class Rows(Clock):
    """No time, but an index that counts the rows. The command counts them from one."""

    first: int = 0
    step: int = 1

    def spell(self, time: Any) -> str:
        if not isinstance(time, (int, np.integer)):
            raise InputError(f"The rows have no dates, so give a whole number from their index in place of {time!r}.")
        return str((time - self.first) // self.step + 1)

    def read(self, texts: Sequence[str]) -> pd.Index:
        return self.first + (super().read(texts) - 1) * self.step


@dataclass(frozen=True)
class Periods(Clock):
    """Periods, which the command dates by their first instant."""

    frequency: str

    def spell(self, time: Any) -> str:
        return super().spell(self._own(time))

    def spell_end(self, time: Any) -> str:
        time = self._own(time)
        return super().spell(time.asfreq(self.frequency, how="end") if isinstance(time, pd.Period) else time)

    def read(self, texts: Sequence[str]) -> pd.Index:
        return pd.PeriodIndex([pd.Period(time, self.frequency) for time in super().read(texts)], freq=self.frequency)

    def _own(self, time: Any) -> Any:
        """``2008Q4`` is a quarter of the rows' own year, which may be a fiscal one."""
        is_quarter = isinstance(time, str) and re.fullmatch(r"\d{4}Q[1-4]", time) and self.frequency.startswith("Q")
        return pd.Period(time, self.frequency) if is_quarter else time


@dataclass(frozen=True)
class Zoned(Clock):
    """Instants in a zone. The command has them in UTC or, if they are at one time of day, on the ``wall`` clock."""

    zone: tzinfo | str
    wall: bool

    def spell(self, time: Any) -> str:
        if isinstance(time, int) or (self.wall and isinstance(time, str)):
            return str(time)
        try:
            instant = pd.Timestamp(super().spell(time) if isinstance(time, pd.Period) else time)
        except ValueError:
            raise InputError(f"{time!r} is not a time. Write it like '2007-06-30 18:00'.") from None
        if instant.tzinfo is None:
            instant = instant.tz_localize(self.zone, ambiguous=True, nonexistent="shift_forward")
        return super().spell(instant.tz_convert(self.zone).tz_localize(None) if self.wall else instant.tz_convert("UTC"))

    def spell_end(self, time: Any) -> str:
        if self.wall or isinstance(time, (datetime, np.datetime64, int)) or ":" in str(time):
            return super().spell_end(time)
        raise InputError(f"The rows have times of day in a zone, so say at which time '{time}' ends.")

    def read(self, texts: Sequence[str]) -> pd.Index:
        times = pd.DatetimeIndex(super().read(texts))
        if self.wall:
            return times.tz_localize(self.zone, ambiguous=np.ones(len(times), dtype=bool), nonexistent="shift_forward")
        return times.tz_localize("UTC").tz_convert(self.zone)

    def to_json(self) -> dict[str, Any]:
        return {"kind": "Zoned", "zone": _zone_name(self.zone), "wall": self.wall}


def clock_of(times: pd.Series) -> Clock:
    """The clock that suits a column of times."""
    if isinstance(times.dtype, pd.PeriodDtype):
        return Periods(pd.PeriodIndex(times).freqstr)
    if isinstance(times.dtype, pd.DatetimeTZDtype):
        hours = times.dt.time
        daily = hours.value_counts(normalize=True).max() >= _AT_ONE_TIME_OF_DAY
        return Zoned(times.dt.tz, wall=bool(daily and (len(times) > 1 or hours.iloc[0] == datetime.min.time())))
    if times.dtype.kind == "m":
        return Durations()
    if times.dtype.kind in "iuf" and (times.min() < _LEAST_PACKED_DATE or (times % 1).any()):
        return Numbers()
    return Clock()


def clock_from_json(fields: Mapping[str, Any]) -> Clock:
    kinds = {kind.__name__: kind for kind in (Clock, Numbers, Durations, Rows, Periods, Zoned)}
    clock: Clock = kinds[fields["kind"]](**{name: value for name, value in fields.items() if name != "kind"})
    return clock


def _zone_name(zone: tzinfo | str) -> str:
    """A name that pandas takes for a zone of zoneinfo, pytz or dateutil. Failing that, its present offset."""
    if isinstance(zone, str):
        return zone
    if name := getattr(zone, "key", None) or getattr(zone, "zone", None):
        return str(name)
    if path := getattr(zone, "_filename", None):
        return str(path).rpartition("zoneinfo/")[2]
    offset = datetime.now(zone).utcoffset()
    return str(timezone(offset) if offset else timezone.utc)
