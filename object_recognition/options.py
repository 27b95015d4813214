"""What users give for their models, such as widths."""

from collections.abc import Sequence
from typing import TypeVar

from vision_core import InputError

T = TypeVar("T")


def one_each(values: Sequence[T], models: int, what: str) -> list[T]:
    """One of `values` for each model. A single one serves them all."""
    if len(values) not in (1, models):
        raise InputError(
            f"there are {len(values)} {what} for {models} models; give one for each, or one for all"
        )
    return [*values] * (models // len(values))
