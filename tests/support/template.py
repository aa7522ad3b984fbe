"""template.yaml as tests see it: its functions, and which of them a request reaches."""

import importlib
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from unittest import mock

import yaml

ROOT = Path(__file__).parents[2]
DEFAULT_ROUTE = "$default"


class _Loader(yaml.SafeLoader):
    """Reads `!Ref X` as `{"Ref": "X"}`, and the other short forms likewise."""


def _long_form(loader, tag, node):
    is_text = isinstance(node, yaml.ScalarNode)
    return {tag: node.value if is_text else loader.construct_sequence(node, deep=True)}


_Loader.add_multi_constructor("!", _long_form)

TEMPLATE = yaml.load((ROOT / "template.yaml").read_text(), _Loader)
RESOURCES = TEMPLATE["Resources"]
GLOBALS = TEMPLATE["Globals"]["Function"]


def resources_of(type_):
    return {name: r.get("Properties", {}) for name, r in RESOURCES.items() if r["Type"] == type_}


@dataclass
class Function:
    logical_id: str
    properties: dict

    @property
    def name(self):
        """Its folder under functions/ and under events/."""
        return Path(self.properties["CodeUri"]).name

    @property
    def layers(self):
        return [layer["Ref"] for layer in GLOBALS["Layers"] + self.properties.get("Layers", [])]

    @property
    def policies(self):
        return [policy["Ref"] for policy in self.properties.get("Policies", [])]

    @property
    def route_keys(self):
        return [
            f"{route['Method']} {route['Path']}" if "Path" in route else DEFAULT_ROUTE
            for route in self.triggers("HttpApi").values()
        ]

    def triggers(self, type_):
        events = self.properties.get("Events", {})
        return {name: e["Properties"] for name, e in events.items() if e["Type"] == type_}

    @cached_property
    def handler(self):
        """Imported with made-up resources, which is harmless since no client is made yet."""
        with mock.patch.dict(os.environ, placeholder_environment()):
            return importlib.import_module(f"functions.{self.name}.app").handler


FUNCTIONS = {
    function.name: function
    for function in (Function(*each) for each in resources_of("AWS::Serverless::Function").items())
}


def placeholder_environment():
    return dict.fromkeys(GLOBALS["Environment"]["Variables"], "placeholder")


def reached_by(method, path):
    """The route key and the function that API Gateway picks: a full match, or the longest."""
    matches = [
        (key, function)
        for function in FUNCTIONS.values()
        for key in function.route_keys
        if key == DEFAULT_ROUTE or re.fullmatch(_pattern(key), f"{method} {path}", re.DOTALL)
    ]
    return max(matches, key=lambda match: _precedence(match[0]))


def _pattern(route_key):
    pattern = re.sub(r"\{\w+\}", "[^/]+", route_key.replace(".", r"\."))
    return pattern.replace("{proxy+}", ".+").replace("ANY ", r"\w+ ")


def _precedence(key):
    fixed_segments = key.count("/") - key.count("{")
    return key != DEFAULT_ROUTE, "+" not in key, fixed_segments, not key.startswith("ANY")
