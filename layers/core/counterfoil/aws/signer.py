"""Signing with KMS.

The stack owns the first key of each algorithm. A rotation makes another key and points an alias at
it. The stack owns neither, so updating the stack cannot undo a rotation.
"""

import logging
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from botocore.exceptions import ClientError

from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.aws.clients import Clients, calling, code_of
from counterfoil.domain.errors import SigningFailure

CURRENT_KEY_SECONDS = 45

log = logging.getLogger(__name__)


class _Current(NamedTuple):
    key: PublicKey
    until: float


class KmsSigner:
    def __init__(
        self,
        clients: Clients,
        first_keys: Mapping[Algorithm, str],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._clients = clients
        self._first_keys = first_keys
        self._clock = clock
        self._current: dict[Algorithm, _Current] = {}
        self._arns: dict[str, str] = {}

    def current(self, algorithm: Algorithm) -> PublicKey:
        known = self._current.get(algorithm)
        if known and self._clock() < known.until:
            return known.key
        with calling("KMS", SigningFailure):
            try:
                return self._use(algorithm, self._alias(algorithm))
            except ClientError as error:
                if code_of(error) == "NotFoundException":
                    return self._use(algorithm, self._first_keys[algorithm])
                if code_of(error) != "AccessDeniedException":
                    raise
            # Functions may use a new key because of its tag, which can take minutes to count.
            log.warning("The rotated signing key may not be used yet; keeping the one before")
            before = self._arns[known.key.signer_kid] if known else self._first_keys[algorithm]
            return self._use(algorithm, before)

    def sign(self, key: PublicKey, message: bytes) -> bytes:
        # By ARN, since the alias may have moved since the event named its signer.
        arn = self._arns[key.signer_kid]
        with calling("KMS", SigningFailure):
            if key.algorithm is Algorithm.RSA:
                # KMS must not hash this again: verifiers expect a signature over the digest itself.
                return self._clients.kms.sign(
                    KeyId=arn,
                    Message=message,
                    MessageType="DIGEST",
                    SigningAlgorithm="RSASSA_PKCS1_V1_5_SHA_256",
                )["Signature"]
            return self._clients.kms.sign(
                KeyId=arn, Message=message, MessageType="RAW", SigningAlgorithm="ED25519_SHA_512"
            )["Signature"]

    def rotate(self, algorithm: Algorithm) -> PublicKey:
        with calling("KMS", SigningFailure):
            kms = self._clients.kms
            arn = self._copy_of(self._first_keys[algorithm])
            with suppress(kms.exceptions.AlreadyExistsException):
                kms.create_alias(AliasName=self._alias(algorithm), TargetKeyId=arn)
            kms.update_alias(AliasName=self._alias(algorithm), TargetKeyId=arn)
            return self._use(algorithm, arn)

    def _copy_of(self, arn: str) -> str:
        """A new key with this one's kind, policy and tags, so that the same roles may use it."""
        kms = self._clients.kms
        model = kms.describe_key(KeyId=arn)["KeyMetadata"]
        tags = kms.list_resource_tags(KeyId=arn)["Tags"]
        return kms.create_key(
            KeySpec=model["KeySpec"],
            KeyUsage="SIGN_VERIFY",
            Description=model["Description"],
            Policy=kms.get_key_policy(KeyId=arn, PolicyName="default")["Policy"],
            Tags=[tag for tag in tags if not tag["TagKey"].startswith("aws:")],
        )["KeyMetadata"]["Arn"]

    def _alias(self, algorithm: Algorithm) -> str:
        return f"alias/counterfoil/{self._first_keys[algorithm].rpartition('/')[2]}"

    def _use(self, algorithm: Algorithm, key_id: str) -> PublicKey:
        answer = self._clients.kms.get_public_key(KeyId=key_id)
        key = PublicKey.from_der(algorithm, answer["PublicKey"])
        self._arns[key.signer_kid] = answer["KeyId"]
        self._current[algorithm] = _Current(key, self._clock() + CURRENT_KEY_SECONDS)
        return key
