"""The command knows a column or a recording by a text. Pandas' labels can be anything hashable."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

# The command would trim the first kind of name, and take the second for no name at all.
_CONTROL = re.compile("[\x00-\x1f\ufeff\u200b]+")
_PLACEHOLDER = re.compile(r"|\.\.\.1|Unnamed: .*|__index_level_\d+__")

# In CSV files, an apostrophe keeps a spreadsheet from running a name as a formula.
_FORMULA_GUARD = re.compile(r"^'(?=\s*[-=+@])")


class Names:
    """The labels that some names stand for. Any other name stands for itself."""

    def __init__(self, labels: Mapping[str, Hashable] | None = None) -> None:
        self._labels = dict(labels or {})
        self._names = {label: name for name, label in self._labels.items()}

    @classmethod
    def of(cls, labels: Iterable[Hashable]) -> "Names":
        """A label that is repeated belongs to its first name."""
        labels = list(labels)
        firsts: dict[Hashable, str] = {}
        for label, name in zip(labels, cls().distinct(labels)):
            firsts.setdefault(label, name)
        return cls({name: label for label, name in firsts.items()})

    @classmethod
    def from_json(cls, labels: Mapping[str, Any]) -> "Names":
        def label(value: Any) -> Any:
            return tuple(map(label, value)) if isinstance(value, list) else value

        return cls({name: label(value) for name, value in labels.items()})

    def to_json(self) -> dict[str, Any]:
        """The labels that differ from their names. What JSON cannot hold is kept as text."""

        def value(label: Any) -> Any:
            if isinstance(label, tuple):
                return [value(part) for part in label]
            plain = label.item() if isinstance(label, (np.number, np.bool_)) else label
            return plain if isinstance(plain, (str, int, float)) and plain == plain else str(plain)

        return {name: value(label) for name, label in self._labels.items() if value(label) != name}

    def __contains__(self, label: object) -> bool:
        return isinstance(label, Hashable) and label in self._names

    def name(self, label: Any) -> str:
        if label in self:
            return self._names[label]
        text = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
        text = _CONTROL.sub(" ", text).strip()
        return f"({text})" if _PLACEHOLDER.fullmatch(text) else text

    def label(self, name: str) -> Hashable:
        if name not in self._labels:
            name = _FORMULA_GUARD.sub("", name)
        return self._labels.get(name, name)

    def labels(self, names: pd.Series) -> pd.Series:
        """They stay objects, so that any two columns can be compared whatever labels each happens to hold."""
        codes, distinct = pd.factorize(names)
        return pd.Series([*map(self.label, distinct), None], dtype=object).take(codes).set_axis(names.index)

    def distinct(self, labels: Iterable[Hashable]) -> list[str]:
        """A name for each label, numbered as in ``a_2`` where an earlier one has taken it."""
        wanted = [self.name(label) for label in labels]
        reserved = set(wanted)
        names: dict[str, None] = {}
        for text in wanted:
            name, copy = text, 1
            while name in names or (copy > 1 and name in reserved):
                copy += 1
                name = f"{text}_{copy}"
            names[name] = None
        return list(names)
