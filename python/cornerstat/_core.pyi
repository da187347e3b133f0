from collections.abc import Callable
from typing import Any

def run(
    operation: str,
    arguments: dict[str, Any],
    points: object,
    threads: int,
    progress: Callable[[float], object] | None,
    /,
) -> Any: ...
def small_statistic(points: object, window: object, /) -> float | None: ...
