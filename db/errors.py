"""Refusals of the store that the service answers with a status of their own."""

from gcpredict.errors import GCPredictError


class NotFoundError(GCPredictError):
    """No such record is stored."""

    code = "not_found"


class ConflictError(GCPredictError):
    """The change does not fit what is stored now."""

    code = "conflict"
