"""Numbers that users give for their models, such as widths."""

from collections.abc import Sequence

from vision_core import InputError


def one_each(values: Sequence[float], models: int, what: str) -> list[float]:
    """One of `values` for each model. A single one serves them all."""
    if len(values) not in (1, models):
        raise InputError(
            f"there are {len(values)} {what} for {models} models; give one for each, or one for all"
        )
    return [*values] * (models // len(values))
