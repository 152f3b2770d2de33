"""The view of the Trees page in its address."""

from collections.abc import Mapping
from typing import Any

from sbfe.problem.instance import Instance
from sbfe.ui.place import dotted, input_in, undotted, whole_number
from sbfe.ui.trees.view import View

_DEEPEST = 1_000
_DIRECTIONS = {"down": False, "right": True}
_FOLDS = {"open": True, "fold": False}


def view_parameters(view: View) -> dict[str, str]:
    parameters = {
        "view": "formula" if view.as_formula else "map" * view.as_map,
        "depth": view.depth * (view.depth != "fit"),
        "grow": ("right" if view.horizontal else "down") * ("horizontal" in view.sent),
        "merge": "1" * view.merged,
        "only": view.alone or "",
        "input": dotted(view.input or ()),
    }
    for name, wanted in _FOLDS.items():
        nodes = ((strategy, *node) for strategy, paths in view.toggled.items() for node in paths.items())
        parameters[name] = ",".join(f"{s}_{dotted(path)}" for s, path, is_open in nodes if is_open == wanted)
    return parameters


def addressed_view(parameters: Mapping[str, str], instance: Instance) -> dict[str, Any]:
    """As the browser would hold it."""
    depth = parameters.get("depth", "")
    toggled: dict[str, dict[str, bool]] = {}
    for name, is_open in _FOLDS.items():
        for strategy, _, path in (
            node.partition("_") for node in parameters.get(name, "").split(",") if node
        ):
            toggled.setdefault(strategy, {})[dotted(undotted(path))] = is_open
    view = {
        "map": parameters.get("view") == "map",
        "formula": parameters.get("view") == "formula",
        "depth": depth if depth == "all" else str(whole_number(depth, _DEEPEST) or "fit"),
        "horizontal": _DIRECTIONS.get(parameters.get("grow", "")),
        "merged": parameters.get("merge") == "1",
        "alone": parameters.get("only"),
        "input": input_in(parameters.get("input", ""), instance),
        "toggled": toggled,
    }
    return {name: value for name, value in view.items() if value is not None}
