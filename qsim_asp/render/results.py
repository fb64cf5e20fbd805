"""Writes a result in any of the formats of `solve`."""

from dataclasses import replace

from ..diagnostics.errors import ScenarioError
from ..diagnostics.monitor import Listener, Monitor
from ..language.scenario import Scenario
from ..semantics.simulation import Result
from ..solver.options import Lengths, Options
from .listings import Listing, Text

_DATA_FORMATS = ("json", "jsonl", "csv", "facts")
FORMATS = ("text", *_DATA_FORMATS, "svg", "html", "graph", "dot", "tracks")


def listing_kind(form: str) -> type[Listing]:
    """Returns the class that writes simulations in a format. It imports only the code for that one."""
    if form == "text":
        return Text
    if form in _DATA_FORMATS:
        from . import data_formats

        return data_formats.FORMATS[form]
    from . import picture_formats

    return picture_formats.FORMATS[form]


def written(scenario: Scenario, result: Result, form: str, log: Listener = lambda note: None) -> str:
    """Returns the result in a format of `solve`. `log` hears of whatever that has to leave out.

    A result does not say whether its simulations are shortest, so neither does the text.
    """
    simulations = result.simulations
    if any(stage.signature != scenario.signature for simulation in simulations for stage in simulation.stages[:1]):
        raise ScenarioError("the result has other objects, calculi or variables than the scenario")
    loop = any(simulation.loop_to is not None for simulation in simulations)
    options = Options(steps=result.steps, loop=loop, cover=result.cover is not None)
    if len(lengths := {simulation.steps for simulation in simulations}) > 1 and not loop:
        options = replace(options, steps=None, lengths=Lengths(min(lengths), max(lengths)))
    elif lengths:
        options = replace(options, steps=min(lengths))
    listing = listing_kind(form)(scenario, options, Monitor(log=log), several=len(simulations) > 1 or options.cover)
    if listing.most is not None and len(simulations) > listing.most:
        raise ScenarioError(f"the {form} format holds at most {listing.most} simulations, not {len(simulations):,}")
    return "".join([*map(listing.add, simulations), listing.finish(result)])
