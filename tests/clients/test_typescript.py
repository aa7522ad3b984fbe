"""The package as a user gets it: packed, installed in an empty project, compiled and run."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from counterfoil.audit.canonical import digest
from tests.support.proxy import LOSE_ANSWER

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "clients" / "typescript"
TOOLS = PACKAGE / "node_modules"
TASK = '{partyAId: "planner", partyBId: "crawler", escrowAmount: 25, policyId: "manual_review_v1"}'


def run(*command, cwd, **environment):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("COUNTERFOIL_")}
    quiet = {"npm_config_offline": "true", "npm_config_update_notifier": "false", "NO_COLOR": "1"}
    done = subprocess.run(
        [*map(str, command)],
        cwd=cwd,
        env=inherited | quiet | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def compile_in(project, *names):
    options = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck"]
    run("node", TOOLS / "typescript" / "bin" / "tsc", *options, *names, cwd=project)


def evaluate(project, code, **environment):
    """The JSON of what an asynchronous function with this body returns, or of what it throws."""
    script = f"""
        import * as sdk from "counterfoil-client";
        const thrown = (error) => ({{...error, name: error.name, message: error.message}});
        console.log(JSON.stringify(await (async () => {{ {code} }})().catch(thrown)));
    """
    return json.loads(run("node", "--input-type=module", "-e", script, cwd=project, **environment))


def options(url, api, **more):
    return json.dumps({"url": url, "apiKey": api.secret, **more})


@pytest.fixture(scope="module")
def tools(program):
    program("npm")
    if not TOOLS.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"run `npm ci` in {PACKAGE}")


@pytest.fixture(scope="module")
def project(tools, tmp_path_factory):
    source, project = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("project")
    unbuilt = shutil.ignore_patterns("node_modules", "dist")
    shutil.copytree(PACKAGE, source, ignore=unbuilt, dirs_exist_ok=True)
    (source / "node_modules").symlink_to(TOOLS)
    run("npm", "pack", cwd=source)

    (project / "package.json").write_text('{"type": "module"}')
    run("npm", "install", "--no-audit", "--no-fund", *source.glob("*.tgz"), cwd=project)
    return project


def test_the_committed_types_are_those_of_the_documents(tools, tmp_path):
    run("node", "generate.js", tmp_path, cwd=PACKAGE)

    committed = {file.name: file.read_text() for file in (PACKAGE / "src/generated").iterdir()}
    fresh = {file.name: file.read_text() for file in tmp_path.iterdir()}
    assert [name for name in committed | fresh if committed.get(name) != fresh.get(name)] == [], (
        "run `make openapi`"
    )


def test_the_lock_file_names_no_registry():
    packages = json.loads((PACKAGE / "package-lock.json").read_text())["packages"]

    assert [name for name, package in packages.items() if "resolved" in package] == []


def test_the_manuals_examples_compile_and_settle_a_task(project, server, live):
    page = (ROOT / "docs" / "clients.md").read_text()
    names = ["settling.ts", "reading.ts"]
    for name, code in zip(names, re.findall(r"```ts\n(.*?)```", page, re.DOTALL), strict=True):
        (project / name).write_text(code)
    compile_in(project, *names, shutil.copy(Path(__file__).with_name("typing.ts"), project))

    given = {"COUNTERFOIL_URL": server.url, "COUNTERFOIL_API_KEY": live.secret}
    printed = run("node", "settling.js", cwd=project, **given)

    assert printed.split() == ["FUNDS_RELEASED", "true"]
    assert live.balance("liability:payable:crawler") == -1999


def test_the_specs_own_examples_run_with_only_the_import_changed(project, server, shared_data):
    spec = (shared_data.parent / "specs" / "settlement-api.txt").read_text()
    listings = re.findall(r"^1import .*\n(?:\d.*\n)+", spec, re.MULTILINE)
    for name, listing in zip(["spec_flow.ts", "spec_types.ts"], listings, strict=True):
        lines = [line.removeprefix(str(n)) for n, line in enumerate(listing.splitlines(), 1)]
        (project / name).write_text(re.sub(r"@[\w/-]+", "counterfoil-client", "\n".join(lines)))
    api = server.client("tenant_abc")

    compile_in(project, "spec_flow.ts", "spec_types.ts")
    for name in ("spec_flow.js", "spec_types.js"):
        run("node", name, cwd=project, COUNTERFOIL_URL=server.url, COUNTERFOIL_API_KEY=api.secret)

    assert api.balance("liability:payable:worker-agent") == -2500


def test_a_proof_hash_is_the_servers_for_awkward_payloads(project):
    code = """
        const payloads = [
            {b: 1, a: {"10": 1, "9": 2, "\\u{1F600}": 3, "\\uFB33": 4}},
            [0.1, 1e21, 1e-7, -0, 2 ** 53, -1e20, 2 ** 53 - 1],
            {when: new Date(0), gone: undefined, holes: [undefined], text: "Müller\\n\\"\\u2028"},
            JSON.parse('{"__proto__": {"a": 1}}'),
            null,
        ];
        return payloads.map((payload) => [JSON.stringify(payload), sdk.generateProofHash(payload)]);
    """
    for sent, hashed in evaluate(project, code):
        assert hashed == f"json:sha256:{digest(json.loads(sent)).hex()}", sent


def test_options_in_code_come_before_the_environment(project, server, live):
    other = server.client()
    code = f"""
        sdk.configure({options(f"{server.url}/api/v1/", live)});
        await sdk.createAgentTask({TASK});
        return sdk.createClient({options(server.url, other)}).createAgentTask({TASK});
    """

    assert evaluate(project, code, COUNTERFOIL_API_KEY="unknown")["state"] == "ESCROW_FUNDED"
    assert live.balance("asset:processor") == other.balance("asset:processor") == 2500


def test_a_missing_setting_is_named(project, server):
    thrown = evaluate(project, f"return sdk.createAgentTask({TASK})", COUNTERFOIL_URL=server.url)

    assert thrown["message"].startswith("set COUNTERFOIL_API_KEY")


def test_a_malformed_setting_is_refused_at_once_and_the_key_is_not_shown(project, server, live):
    def create(url, key):
        code = f"return sdk.createAgentTask({TASK})"
        return evaluate(project, code, COUNTERFOIL_URL=url, COUNTERFOIL_API_KEY=key)

    bare = create(server.url.replace("http://127.0.0.1", "localhost"), live.secret)
    broken = create(server.url, f"{live.secret}\nsecond line")

    assert bare["message"] == "the URL must start with http:// or https://"
    assert broken["message"].startswith("the key is malformed")
    assert live.secret not in broken["message"]
    assert create(f"{server.url}/api/v1/", f"{live.secret}\n")["success"]


def test_a_refusal_is_thrown_with_its_code_and_is_not_retried(project, proxy, live):
    client = f"sdk.createClient({options(proxy.url, live)})"

    thrown = evaluate(project, f"return {client}.settleAgentTask({{contractId: 'AGENT-00000000'}})")

    assert (thrown["name"], thrown["status"], thrown["code"]) == (
        "CounterfoilError",
        404,
        "NOT_FOUND",
    )
    assert len(proxy.requests) == 1


def test_a_write_whose_answer_is_lost_lands_once(project, proxy, live):
    proxy.script = [LOSE_ANSWER, (502, b"Bad Gateway", {})]
    client = f"sdk.createClient({options(proxy.url, live)})"

    assert evaluate(project, f"return {client}.createAgentTask({TASK})")["success"]
    assert (len(proxy.requests), live.balance("asset:processor")) == (3, 2500)


def test_after_the_last_retry_the_error_has_the_key_to_go_on_with(project, proxy, live):
    proxy.script = [LOSE_ANSWER]
    code = f"""
        const client = sdk.createClient({options(proxy.url, live, retries=0)});
        const {{code, idempotencyKey}} = await client.createAgentTask({TASK}).catch((e) => e);
        return [code, (await client.createAgentTask({{...{TASK}, idempotencyKey}})).state];
    """

    assert evaluate(project, code) == ["NO_ANSWER", "ESCROW_FUNDED"]
    assert live.balance("asset:processor") == 2500


def test_a_redirect_is_not_followed_with_the_key(project, proxy, live):
    proxy.script = [(307, b"", {"Location": f"{proxy.url}/elsewhere"})]
    client = f"sdk.createClient({options(proxy.url, live)})"

    assert (
        evaluate(project, f"return {client}.createAgentTask({TASK})")["code"] == "UNEXPECTED_ANSWER"
    )
    assert len(proxy.requests) == 1
