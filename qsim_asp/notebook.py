"""Lets Jupyter show a simulation, or a result, as its storyboard.

The methods are attached from here because the semantics must not depend on the drawing code. That code is imported
only when a notebook asks for a picture.
"""

from .semantics.simulation import Result, Simulation


def _storyboard(shown: Simulation | Result) -> str:
    from .render import pictures

    return pictures.of_result(shown) if isinstance(shown, Result) else pictures.of_simulation(shown)


def teach() -> None:
    for kind in (Simulation, Result):
        setattr(kind, "_repr_svg_", _storyboard)  # noqa: B010
