"""What all results share."""

import dataclasses
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, get_args

import numpy as np

from ._table import CoreTable
from ._types import Floats, Record

if TYPE_CHECKING:
    import pandas as pd

_R = TypeVar("_R", bound="Result")

# Where SciPy has a name of its own, that is the attribute's.
KEYS = {"pvalue": "p_value", "log10_pvalue": "log10_p_value", "n_resamples": "replicates"}


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray):
        return np.array_equal(a, b, equal_nan=True)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return bool(a == b)


def p_text(p: float, digits: int = 6) -> str:
    return "< 0.0001" if p < 0.99995e-4 else f"{p:.{digits}g}"


def _text(key: str, value: Any, quote: bool = False) -> str:
    if isinstance(value, float) and (key == "pvalue" or key.startswith("p_")):
        return p_text(value)
    if isinstance(value, np.ndarray):
        return np.array2string(value, precision=6, threshold=8, separator=", ")
    if isinstance(value, float):
        return f"{value:.6g}"
    return repr(value) if quote or not str(value).isprintable() else str(value)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Frozen, picklable, and equal to another only if every number is."""

    _shown: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def _of(cls: type[_R], record: Record, **given: Any) -> _R:
        values = {}
        given |= {f"n_{why}": count for why, count in record.get("dropped", {}).items()}
        for field in dataclasses.fields(cls):
            name = field.name
            value = given[name] if name in given else record[KEYS.get(name, name)]
            if isinstance(value, CoreTable):  # The field's type names the class of its rows.
                value = [get_args(field.type)[0]._of(row) for row in value.rows()]
            elif name == "window" and isinstance(value, dict):
                value = Window._of(value)
            for item in value if isinstance(value, list) else [value]:
                if isinstance(item, np.ndarray):
                    item.flags.writeable = False
            values[name] = tuple(value) if isinstance(value, list) else value
        return cls(**values)

    def _values(self) -> Record:
        return {f.name: getattr(self, f.name) for f in dataclasses.fields(self) if f.compare}

    def _by_group(self) -> Record:
        """Its own columns in a table of groups."""
        return {"statistic": self._values()["statistic"]}

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Result)
            and type(other) is type(self)
            and _same(tuple(self._values().values()), tuple(other._values().values()))
        )

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._shown} or self._values()
        shown = (
            f"{key}={_text(key, value, True)}".replace("=< ", "<", isinstance(value, float))
            for key, value in values.items()
            if value is not None
        )
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Window(Result):
    """The window that was used, within the bounds `lower` and `upper`.

    It is `estimated` if those are the data's own. A polygon also has `rings`, of which boundaries
    run anticlockwise and holes clockwise.
    """

    _shown = ("lower", "upper", "estimated")

    lower: Floats
    upper: Floats
    estimated: bool
    rings: tuple[Floats, ...]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Table(Result):
    """A result with rows."""

    _printed: ClassVar[tuple[str, ...]] = ()  # By default all their columns.

    def _rows(self) -> list[Record]:
        raise NotImplementedError

    def _printed_rows(self) -> list[Record]:
        return [{key: row[key] for key in self._printed or row} for row in self._rows()]

    def to_frame(self) -> "pd.DataFrame":
        """The rows as a pandas frame."""
        import pandas as pd

        return pd.DataFrame(self._rows())

    def __repr__(self) -> str:
        most, rows = 16, self._printed_rows()
        cells = [list(map(_text, row, row.values())) for row in rows[:most]]
        cells = [list(rows[0]), *cells] if rows else []
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in cells]
        more = [f"and {len(rows) - most} more"] if len(rows) > most else []
        return "\n".join([super().__repr__(), *lines, *more])


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class OfPoints(Result):
    """Where a result's points came from, and what was said of them.

    `n_missing` and `n_outside` count those that were dropped.
    """

    columns: tuple[str, ...]
    geographic: bool
    window: Window
    warnings: tuple[str, ...]
    # A field that is newer than a stored result is read from its default.
    n_missing: int = dataclasses.field(default=0, kw_only=True)
    n_outside: int = dataclasses.field(default=0, kw_only=True)
