"""Prints what a program may rely on, as JSON: the public names with their arguments, and the commands with their flags.

Run it at a release, and keep the output under tests/data/. The tests then hold every later version to it.
"""

import argparse
import inspect
import json
from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, get_args

import qsim_asp
from qsim_asp.cli import commands


def interface() -> dict[str, Any]:
    public = {name: getattr(qsim_asp, name) for name in qsim_asp.__all__}
    return {
        "classes": sorted(name for name, thing in public.items() if inspect.isclass(thing)),
        "functions": {name: _arguments(thing) for name, thing in public.items() if inspect.isfunction(thing)},
        "commands": dict(_commands()),
    }


def _arguments(function: Any) -> dict[str, Any]:
    positional: list[str] = []
    keywords: list[str] = []
    required = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            keywords += get_args(parameter.annotation)[0].__annotations__
            continue
        (keywords if parameter.kind is parameter.KEYWORD_ONLY else positional).append(name)
        if parameter.default is parameter.empty:
            required.append(name)
    return {"positional": positional, "keywords": sorted(keywords), "required": required}


def _commands() -> Iterator[tuple[str, dict[str, Any]]]:
    for module in iter_modules(commands.__path__):
        parser = argparse.ArgumentParser()
        import_module(f"{commands.__name__}.{module.name}").declare(parser)
        yield from _flags(module.name, parser)


def _flags(command: str, parser: argparse.ArgumentParser) -> Iterator[tuple[str, dict[str, Any]]]:
    flags: dict[str, list[str]] = {}
    required = []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                yield from _flags(f"{command} {name}", subparser)
            continue
        for flag in action.option_strings or [str(action.metavar)]:
            flags[flag] = sorted(action.choices or ())
            if action.required:
                required.append(flag)
    yield command, {"flags": flags, "required": required}


if __name__ == "__main__":
    found = interface()
    print("{")
    print(f' "classes": {json.dumps(found["classes"])},')
    for key, end in (("functions", ","), ("commands", "")):
        rows = ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in found[key].items())
        print(f' "{key}": {{\n{rows}\n }}{end}')
    print("}")
