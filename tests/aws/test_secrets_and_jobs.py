import json
import re

from counterfoil.aws.jobs import StepFunctionsJobs, execution_name


def test_a_secret_is_encrypted_and_belongs_to_one_tenant(
    ministack, ministack_resources, ministack_backend
):
    secrets = ministack_backend.secrets
    secrets.put("acme", "stripe", "old")
    secrets.put("acme", "stripe", "new")

    stored = ministack.clients.ssm.get_parameter(
        Name=f"{ministack_resources.secrets_path}/acme/stripe"
    )
    assert stored["Parameter"]["Type"] == "SecureString"
    assert (secrets.get("acme", "stripe"), secrets.get("other", "stripe")) == ("new", None)

    secrets.delete("acme", "stripe")
    secrets.delete("acme", "stripe")
    assert secrets.get("acme", "stripe") is None


def test_starting_a_job_again_makes_no_second_execution(
    ministack, ministack_resources, ministack_backend
):
    ministack_backend.jobs.start("acme", "Müller & Söhne/7")
    ministack_backend.jobs.start("acme", "Müller & Söhne/7")

    client = ministack.clients.stepfunctions
    (only,) = client.list_executions(stateMachineArn=ministack_resources.state_machine)[
        "executions"
    ]
    given = client.describe_execution(executionArn=only["executionArn"])["input"]
    assert json.loads(given) == {"tenant": "acme", "job_id": "Müller & Söhne/7"}


def test_a_job_whose_execution_was_stopped_can_be_started_afresh(ministack):
    client = ministack.clients.stepfunctions
    waiting = {"StartAt": "Wait", "States": {"Wait": {"Type": "Wait", "Seconds": 60, "End": True}}}
    machine = client.create_state_machine(
        name="waiting", definition=json.dumps(waiting), roleArn="arn:aws:iam::000000000000:role/x"
    )["stateMachineArn"]
    jobs = StepFunctionsJobs(ministack.clients, machine)
    jobs.start("acme", "proof-1")
    (first,) = client.list_executions(stateMachineArn=machine)["executions"]
    client.stop_execution(executionArn=first["executionArn"])

    jobs.start("acme", "proof-1")
    jobs.start("acme", "proof-1")

    executions = client.list_executions(stateMachineArn=machine)["executions"]
    assert sorted(each["status"] for each in executions) == ["ABORTED", "RUNNING"]


def test_execution_names_are_lawful_and_tell_similar_jobs_apart():
    ids = [("a", "b-c"), ("a-b", "c"), ("a", "é"), ("a", "è"), ("t" * 64, "x" * 200)]

    names = {execution_name(tenant, job_id, 20) for tenant, job_id in ids}

    assert len(names) == len(ids)
    assert all(re.fullmatch(r"[\w-]{1,80}", name, re.ASCII) for name in names)
