"""Named tokens, which let the service's clients write."""

import hashlib
import re
import secrets
from dataclasses import dataclass

import sqlalchemy as sa

from gcpredict.db.audit import Change
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.db.schema import now, tokens
from gcpredict.errors import GCPredictError, quoted


@dataclass(frozen=True)
class Token:
    name: str
    created_at: str
    revoked_at: str | None


def digest_of(secret: str) -> str:
    """The secrets are long and random, so a slow password hash would add nothing."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create(change: Change, name: str) -> str:
    """The secret, which is not stored and cannot be shown again."""
    if not re.fullmatch(r"[\w.@-]{1,64}", name):
        raise GCPredictError(
            f"{quoted(name)} cannot name a token: use up to 64 letters, digits and . _ @ -."
        )
    if any(token.name == name for token in listed(change.connection)):
        raise ConflictError(f"The name {quoted(name)} has been used for a token: choose another.")
    secret = "gcp_" + secrets.token_urlsafe(32)
    row = {"digest": digest_of(secret), "name": name, "created_at": now()}
    change.connection.execute(tokens.insert().values(row))
    change.record("create token", name, None, "active")
    return secret


def revoke(change: Change, name: str) -> None:
    active = tokens.update().where(tokens.c.name == name, tokens.c.revoked_at.is_(None))
    if not change.connection.execute(active.values(revoked_at=now())).rowcount:
        raise NotFoundError(f"There is no active token named {quoted(name)}.")
    change.record("revoke token", name, "active", "revoked")


def listed(connection: sa.Connection) -> list[Token]:
    query = sa.select(tokens.c.name, tokens.c.created_at, tokens.c.revoked_at)
    return [Token(*row) for row in connection.execute(query.order_by(tokens.c.name))]


def name_of(connection: sa.Connection, secret: str) -> str | None:
    """None unless the secret is that of an active token."""
    matches = tokens.c.digest == digest_of(secret), tokens.c.revoked_at.is_(None)
    name: str | None = connection.scalar(sa.select(tokens.c.name).where(*matches))
    return name
