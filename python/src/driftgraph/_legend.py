"""Puts the command's results back into the user's own labels and times."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ._clocks import Clock, clock_from_json
from ._names import Names

_VARIABLES = {"variable", "cause", "effect", "target", "first", "second"}
_TIMES = {"time", "from", "to", "earliest", "latest"}
_TEXTS = _VARIABLES | _TIMES | {"recording", "basis", "association"}
_COUNTS = {"lag", "first_lag", "last_lag", "step", "horizon"}


@dataclass(frozen=True)
class Legend:
    """How a user's data were put to the command. That of a file is empty, and changes no name."""

    variables: Names = field(default_factory=Names)
    recordings: Names = field(default_factory=Names)
    clock: Clock = Clock()
    roles: Mapping[str, str] = field(default_factory=dict)
    """The names of the columns that the user gave as ``time`` and ``group``."""

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Legend":
        return cls(
            Names.from_json(fields["variables"]),
            Names.from_json(fields["recordings"]),
            clock_from_json(fields["clock"]),
            dict(fields["roles"]),
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "variables": self.variables.to_json(),
            "recordings": self.recordings.to_json(),
            "clock": self.clock.to_json(),
            "roles": dict(self.roles),
        }

    def read_csv(self, content: bytes) -> pd.DataFrame:
        """A file of results. Only an empty cell is missing, so a variable can be called NA."""
        table = pd.read_csv(
            io.BytesIO(content),
            dtype=dict.fromkeys(_TEXTS, object),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )
        return self._restored(table)

    def read_json(self, records: Sequence[Mapping[str, Any]], columns: str) -> pd.DataFrame:
        """Some members of a list of objects, named in ``columns`` with spaces between."""
        table = pd.DataFrame(records, columns=columns.split())
        return self._restored(table.rename(columns=lambda name: re.sub("[A-Z]", r"_\g<0>", name).lower()))

    def _restored(self, table: pd.DataFrame) -> pd.DataFrame:
        for heading, column in table.items():
            if heading in _TIMES:
                codes, texts = pd.factorize(column)
                table[heading] = self.clock.read(list(texts)).take(codes)
            elif heading in _VARIABLES or heading == "recording":
                table[heading] = (self.variables if heading in _VARIABLES else self.recordings).labels(column)
            elif heading in _COUNTS:
                table[heading] = column.astype("Int64" if column.hasnans else "int64")
            elif heading not in _TEXTS and (column.dtype.kind == "i" or len(column) and column.isna().all()):
                table[heading] = column.astype(float)
        return table
