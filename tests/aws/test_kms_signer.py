import base64
import hashlib

import pytest
from botocore.exceptions import ClientError

from counterfoil.audit.signers import Algorithm
from counterfoil.aws.signer import CURRENT_KEY_SECONDS, KmsSigner
from counterfoil.domain.errors import SigningFailure

DIGEST = hashlib.sha256(b"a journal").digest()


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def new_signer(ministack, ministack_resources, clock):
    keys = {
        Algorithm.RSA: ministack_resources.event_key,
        Algorithm.ED25519: ministack_resources.checkpoint_key,
    }
    return lambda clients=ministack.clients: KmsSigner(clients, keys, clock)


def test_an_rsa_signature_is_over_the_digest_itself(new_signer):
    signer = new_signer()
    key = signer.current(Algorithm.RSA)

    signature = base64.b64encode(signer.sign(key, DIGEST)).decode()

    assert key.signed_hash(DIGEST.hex(), signature)
    assert not key.signed_hash(hashlib.sha256(DIGEST).hexdigest(), signature)


def test_an_ed25519_signature_is_over_the_message(new_signer):
    signer = new_signer()
    key = signer.current(Algorithm.ED25519)

    assert key.verifies(b"a checkpoint\n", signer.sign(key, b"a checkpoint\n"))


@pytest.mark.parametrize("algorithm", Algorithm)
def test_running_functions_follow_each_rotation_within_a_minute(new_signer, clock, algorithm):
    running, operator = new_signer(), new_signer()
    for _ in range(2):
        old = running.current(algorithm)

        new = operator.rotate(algorithm)

        assert new != old
        assert running.current(algorithm) == old
        clock.now += 59
        assert running.current(algorithm) == new_signer().current(algorithm) == new
        assert new.verifies(DIGEST, running.sign(new, DIGEST))
        assert old.verifies(DIGEST, running.sign(old, DIGEST))


def test_a_new_key_has_the_tag_by_which_functions_may_use_it(ministack, new_signer):
    kms = ministack.clients.kms
    before = {key["KeyArn"] for key in kms.list_keys(Limit=1000)["Keys"]}

    new_signer().rotate(Algorithm.RSA)

    (made,) = {key["KeyArn"] for key in kms.list_keys(Limit=1000)["Keys"]} - before
    assert kms.list_resource_tags(KeyId=made)["Tags"] == [
        {"TagKey": "counterfoil:signs", "TagValue": "RSA_2048"}
    ]


def test_signing_goes_on_while_a_new_keys_tag_is_not_yet_honoured(ministack, new_signer, clock):
    clients = ministack.new_clients()
    running = new_signer(clients)
    old = running.current(Algorithm.RSA)
    new_signer().rotate(Algorithm.RSA)

    def deny_the_alias(params, **_):
        if params["KeyId"].startswith("alias/"):
            raise ClientError({"Error": {"Code": "AccessDeniedException"}}, "GetPublicKey")

    clients.kms.meta.events.register("provide-client-params.kms.GetPublicKey", deny_the_alias)
    clock.now += CURRENT_KEY_SECONDS

    assert running.current(Algorithm.RSA) == old


def test_a_disabled_key_is_a_signing_failure(ministack, ministack_resources, new_signer):
    signer = new_signer()
    key = signer.current(Algorithm.RSA)
    ministack.clients.kms.disable_key(KeyId=ministack_resources.event_key)

    with pytest.raises(SigningFailure, match="DisabledException"):
        signer.sign(key, DIGEST)
