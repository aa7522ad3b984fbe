"""What `sam build` made."""

import re
import subprocess

import pytest

from tests.stack.emulation import BUILD
from tests.support import samples
from tests.support.template import FUNCTIONS, GLOBALS, resources_of

pytestmark = pytest.mark.usefixtures("lambda_interpreter")

MAX_UNZIPPED_BYTES = 250 * 1024 * 1024
LAMBDAS_GLIBC = 34
"""Amazon Linux 2023 has glibc 2.34."""


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_function_and_its_layers_fit_lambda(function):
    folders = [BUILD / name for name in (function.logical_id, *function.layers)]
    size = sum(file.stat().st_size for folder in folders for file in folder.rglob("*"))

    assert (folders[0] / "app.py").exists()
    assert size < MAX_UNZIPPED_BYTES


@pytest.mark.parametrize("layer", resources_of("AWS::Serverless::LayerVersion"))
def test_a_layer_holds_wheels_and_bytecode_for_lambdas_linux_and_python(layer):
    wheels = list((BUILD / layer).glob("python/*.dist-info/WHEEL"))
    python = GLOBALS["Runtime"].removeprefix("python").replace(".", "")

    assert wheels
    for wheel in wheels:
        tags = re.findall(r"Tag: (.+)-(.+)-(.+)", wheel.read_text())
        assert any(runs_on_lambda(abi, platform, python) for _, abi, platform in tags), wheel
    bytecode = {file.suffixes[-2] for file in (BUILD / layer).rglob("*.pyc")}
    assert bytecode == {f".cpython-{python}"}


def test_the_layers_hold_all_that_any_module_imports_late(lambda_interpreter):
    layers = [BUILD / layer / "python" for layer in resources_of("AWS::Serverless::LayerVersion")]
    package = BUILD / "CoreLayer" / "python"
    modules = [
        ".".join(file.relative_to(package).with_suffix("").parts)
        for folder in ("background", "outside", "pdf", "service", "statements")
        for file in (package / "counterfoil" / folder).rglob("[a-z]*.py")
    ]

    subprocess.run(
        [lambda_interpreter, "-S", "-B", "-c", f"import {', '.join(modules)}"],
        env={"PYTHONPATH": ":".join(map(str, layers))},
        check=True,
    )


def runs_on_lambda(abi, platform, python):
    glibcs = [f"_2_{minor}" for minor in range(LAMBDAS_GLIBC + 1)] + ["1", "2010", "2014"]
    platforms = {"any"} | {f"manylinux{glibc}_{GLOBALS['Architectures'][0]}" for glibc in glibcs}
    return abi in ("none", "abi3", f"cp{python}") and bool(platforms & set(platform.split(".")))


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_built_function_answers_its_sample_events(emulated, function):
    """A sample may name a record that these books lack, so a refusal is an answer too."""
    secret = emulated.stack.operator().secret
    events = samples.of(function)

    assert events
    for name, event in events.items():
        for header, value in event.get("headers", {}).items():
            event["headers"][header] = value.replace(samples.KEY, secret)
        answer = emulated.invoke(emulated.physical_ids[function.logical_id], event)
        if function.route_keys:
            assert answer["statusCode"] < 500, (name, answer)
            assert "there is no route" not in answer["body"], name
