import subprocess

from tests.support.template import ROOT


def test_the_smoke_test_runs_against_a_stack_that_it_did_not_deploy(emulated):
    chosen = {"PYTEST_ADDOPTS": "-k 'key_from_the_command or daily_schedule or wheels'"}
    command = ["make", "--old-file=.venv/.tools", "test-stack", f"STACK={emulated.stack.name}"]

    done = subprocess.run(
        command,
        cwd=ROOT,
        env=emulated.ministack.environment | chosen,
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stdout + done.stderr
    assert "1 passed, 4 skipped" in done.stdout
