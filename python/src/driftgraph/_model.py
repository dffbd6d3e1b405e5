"""A fitted model, and the two ways to get one."""

import json
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from . import _graphs
from ._command import workspace
from ._input import Data, hand_over
from ._later import by_recording, following
from ._legend import Legend
from ._messages import InputError, reworded
from ._options import FilePath, FitOptions, ReadOptions, Scenario, Time, absolute, flags, require_known
from ._report import Report, write_whole
from ._results import Effects, Explanation, read_effects, read_explanation

if TYPE_CHECKING:
    import networkx

_FILE = "model.json"
_LEGEND = "pandas"
"""The member of a model file that holds its legend. The command passes over it."""


class Model:
    """A causal graph, how its strengths moved, and all that is needed to forecast. Get one from `fit` or `load`.

    It never changes, keeps no file open, and can be pickled. Each table is a new frame, with the columns of the
    command's CSV file of that name. A notebook shows its report.
    """

    def __init__(self, files: Mapping[str, bytes], legend: Legend, level: float) -> None:
        self._files, self._legend, self._level = dict(files), legend, level

    @property
    def variables(self) -> pd.DataFrame:
        """How each variable is read and scaled, and whether its level or its noise drifts."""
        return self._table("variables")

    @property
    def links(self) -> pd.DataFrame:
        """Each cause and effect with some probability of a direct effect. Those in the graph are ``chosen``."""
        return self._table("links")

    @property
    def edges(self) -> pd.DataFrame:
        """The chosen links lag by lag, and each variable's own lags."""
        return self._table("edges")

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each edge's strength at each time, with its band."""
        return self._table("coefficients")

    @property
    def volatility(self) -> pd.DataFrame:
        """The standard deviation of each variable's noise at each time, with its band."""
        return self._table("volatility")

    @property
    def changes(self) -> pd.DataFrame:
        """The times at which a strength, a level or a volatility clearly changed."""
        return self._table("changes")

    @property
    def associations(self) -> pd.DataFrame:
        """Pairs that move together, with no firm direction."""
        return self._table("associations")

    @property
    def hidden_causes(self) -> pd.DataFrame:
        """Each series that is not in the data, with each variable that it drives."""
        return self._table("hidden-causes")

    @property
    def shared_events(self) -> pd.DataFrame:
        """Each shock, turbulence or break in many variables at once, with each variable that it touched."""
        return self._table("shared-events")

    @property
    def warnings(self) -> list[str]:
        """The fit's reasons to doubt the graph."""
        return [reworded(warning) for warning in self._summary["warnings"]]

    @property
    def report(self) -> Report:
        """The findings, the graph and the paths as one interactive page."""
        return Report(self._file("report.html").decode())

    def forecast(
        self,
        horizon: int | None = None,
        *,
        given: Scenario | None = None,
        set: Scenario | Iterable[Hashable] | None = None,
        future: Data | None = None,
        fill: bool = False,
        original_scale: bool = False,
        level: float | None = None,
        recording: Hashable = None,
        sampler: Literal["automatic", "metropolis"] = "automatic",
        draws: int | None = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> pd.DataFrame:
        """The mean and interval of each variable in the next rows: one, or as many as have values given or set.

        ``given`` values are observed, and so say something of their causes; ``set`` ones are imposed, and do not.
        ``future`` is a table of given values by date, of which ``set`` may list those to impose. ``fill`` also
        estimates what is missing from the last rows, at steps up to zero.
        """
        options = self._flags(
            horizon=horizon,
            given=given,
            set=set,
            fill=fill,
            original_scale=original_scale,
            level=self._level if level is None else level,
            recording=recording,
            sampler=sampler,
            draws=draws,
            seed=seed,
            threads=threads,
        )
        with workspace() as work:
            if future is not None:
                (path, *_), _ = hand_over(work, self._following(future), {}, self._legend)
                options.append(f"--future={path}")
            answer = work.ask("forecast", work.put(_FILE, self._files[_FILE]), *options)
        return self._legend.read_json(answer["filled"] + answer["forecasts"], "time step variable mean lower upper")

    def effects(
        self,
        cause: Hashable = None,
        *,
        at: Time = None,
        horizon: int | None = None,
        level: float | None = None,
        recording: Hashable = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> Effects:
        """The effects of one ``cause`` or of all, with the strengths ``at`` a time or at the last."""
        options = self._flags(
            cause=cause,
            at=at,
            horizon=horizon,
            level=self._level if level is None else level,
            recording=recording,
            seed=seed,
            threads=threads,
        )
        with workspace() as work:
            return read_effects(work.ask("effects", work.put(_FILE, self._files[_FILE]), *options), self._legend)

    def explain(
        self,
        data: Data,
        *,
        target: Hashable,
        start: Time,
        end: Time = None,
        set: Scenario | None = None,
        level: float | None = None,
        recording: Hashable = None,
        seed: int | None = None,
        threads: int | None = None,
        **options: Unpack[ReadOptions],
    ) -> Explanation:
        """Splits the move of ``target`` from ``start`` to ``end`` into shocks, changed links and shifted levels.

        ``data`` holds the period: rows that were fitted, later ones, or both. ``set`` also asks what the target would
        have done with some variables held at other values.
        """
        require_known(options, ReadOptions)
        recording, rows = by_recording(data, self._legend, recording, options.get("group")).popitem()
        own = dict(
            target=[target],
            start=start,
            end=end,
            set=set,
            level=self._level if level is None else level,
            recording=recording,
            seed=seed,
            threads=threads,
        )
        with workspace() as work:
            arguments, legend = hand_over(work, rows, {**options, **own}, self._legend)
            answer = work.ask("explain", work.put(_FILE, self._files[_FILE]), *arguments, "--out=out")
            return read_explanation(answer, work.results(), legend)

    def update(self, data: Data, *, recording: Hashable = None, **options: Unpack[ReadOptions]) -> "Model":
        """A new model that has also seen these raw rows. The graph and the parameters stay as they are."""
        require_known(options, ReadOptions)
        with workspace() as work:
            content = self._files[_FILE]
            for label, rows in by_recording(data, self._legend, recording, options.get("group")).items():
                arguments, _ = hand_over(work, self._following(rows), {**options, "recording": label}, self._legend)
                work.ask("update", work.put(_FILE, content), *arguments, "--out=out")
                content = work.results()[_FILE]
        return Model({_FILE: content}, self._legend, self._level)

    def save(self, path: FilePath) -> None:
        """Writes a file that `load` and the command open. In a folder that exists, it is called ``model.json``."""
        content, legend = self._files[_FILE], self._legend.to_json()
        if legend != Legend().to_json():
            content = content.rstrip().removesuffix(b"}") + f',"{_LEGEND}":{json.dumps(legend)}}}'.encode()
        write_whole(_locate(path), content)

    def to_networkx(self) -> "networkx.DiGraph":
        """An edge from cause to effect for each chosen link, and one each way for a pair that moves together."""
        return _graphs.to_networkx(self._labels, self.links, self.associations)

    def to_tigramite(self) -> dict[str, Any]:
        """Tigramite's ``graph`` and ``val_matrix``, both indexed by cause, effect and lag, and its ``var_names``."""
        return _graphs.to_tigramite(self._labels, self.edges, self.associations)

    def __repr__(self) -> str:
        chosen = sum(link["chosen"] for link in self._summary["links"])
        return f"<driftgraph.Model: variables {len(self._labels)}, rows {self._summary['rows']}, links {chosen}>"

    def _repr_html_(self) -> str:
        return self.report._repr_html_()

    @cached_property
    def _summary(self) -> dict[str, Any]:
        """The graph's JSON, with the number of rows and the last one's time as they are after any updates."""
        model = json.loads(self._files[_FILE])
        times = [recording["time"]["labels"] for recording in model["recordings"]]
        return {**model["graph"], "rows": sum(map(len, times)), "end": times[-1][-1]}

    @property
    def _labels(self) -> list[Hashable]:
        return [self._legend.variables.label(name) for name in self._summary["variables"]]

    def _flags(self, **options: Any) -> list[str]:
        return flags(options, self._legend)

    def _following(self, data: Data) -> Data:
        return following(data, self._legend, self._summary["end"])

    def _table(self, name: str) -> pd.DataFrame:
        return self._legend.read_csv(self._file(f"{name}.csv"))

    def _file(self, name: str) -> bytes:
        """An updated model's other files are made when one is first asked for."""
        if name not in self._files:
            with workspace() as work:
                work.run("export", work.put(_FILE, self._files[_FILE]), f"--level={self._level}", "--out=out")
                self._files = work.results()
        return self._files[name]


def fit(data: Data, *, level: float = 0.9, **options: Unpack[FitOptions]) -> Model:
    """Finds what causes what in a frame, an array or some files, and how each strength moved.

    Rows are times and columns are series. Bands cover with probability ``level``. `FitOptions` lists the options.
    """
    require_known(options, FitOptions)
    with workspace() as work:
        arguments, legend = hand_over(work, data, {**options, "level": level})
        work.ask("fit", *arguments, "--out=out")
        return Model(work.results(), legend, level)


def load(path: FilePath, *, level: float = 0.9) -> Model:
    """Opens a model that `Model.save` or the command wrote, given its file or its folder."""
    file = _locate(path)
    if not file.exists():
        raise InputError(f"There is no model at '{file}'. Give a path that Model.save() or the command wrote.")
    with workspace() as work:
        work.run("export", str(file), f"--level={level}", "--out=out")
        files = work.results()
    fields = json.loads(file.read_bytes()).get(_LEGEND)
    try:
        legend = Legend() if fields is None else Legend.from_json(fields)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f"'{file}' is damaged in its member '{_LEGEND}'. Restore it, or remove that member.") from None
    return Model(files, legend, level)


def _locate(path: FilePath) -> Path:
    place = Path(absolute(path))
    return place / _FILE if place.is_dir() else place
