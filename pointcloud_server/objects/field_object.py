"""What is found on the field."""

from dataclasses import dataclass
from typing import Any, Literal

from vision_core.arrays import Floats


@dataclass(frozen=True, eq=False)
class FieldObject:
    """A robot or the ball.

    position: (3,) metres in the field frame, the centre of the body.
    heading: radians from +x towards +y, in [-pi, pi]; None if unknown or fallen.
    team: a name from the settings; None if unknown.
    id: unique among the robots of one team (those of no known team count as one); 0 for the ball.
    confidence: from 0 to 1, a measure of the evidence and not a probability.
    height: metres from the floor to a robot's top as it stands or lies; the ball's diameter.
    """

    kind: Literal["robot", "ball"]
    position: Floats
    heading: float | None = None
    fallen: bool = False
    team: str | None = None
    id: int = 0
    confidence: float = 1.0
    height: float = 0.0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FieldObject) and self.to_dict() == other.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON takes them."""
        return {**vars(self), "position": [float(value) for value in self.position]}
