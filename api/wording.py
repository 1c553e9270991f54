"""How the service words its messages: in a request's `output_units`, or as its header asks."""

from functools import lru_cache
from urllib.parse import parse_qsl

from fastapi import Request

from gcpredict.errors import GCPredictError, quoted
from gcpredict.presentation.output_units import Names, OutputUnits
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import PLAIN, Wording
from gcpredict.units import TEMPERATURE

_MAX_HEADER, _MAX_LABEL = 4000, 100  # characters
_LABEL = "label."
_KEYS = ("units", "typed_temperature", "flags")


def header_of(request: Request) -> str:
    return request.headers.get("gcpredict-wording", "")


def wording_for(request: Request, output_units: Names = None) -> Wording:
    """The request's refusal, if it ends in one, is worded so too."""
    header = header_of(request)
    if not (header or output_units):
        return PLAIN
    request.state.wording = wording = wording_in(header, output_units)
    return wording


def wording_of_refusal(request: Request) -> Wording:
    try:
        return getattr(request.state, "wording", None) or wording_for(request)
    except GCPredictError:  # the header's own fault must not hide another
        return PLAIN


def wording_in(header: str, output_units: Names = None) -> UserWording:
    """The header's units go before `output_units`."""
    pairs, asked = _pairs(header), OutputUnits().changed(output_units)
    labels = {key.removeprefix(_LABEL): text for key, text in pairs.items() if key not in _KEYS}
    typed = pairs.get("typed_temperature", "K")
    if (unit := TEMPERATURE.unit(typed)) is None and typed != "none":
        raise _fault(f"has {quoted(typed)} as its typed_temperature: give K, C, F, R or none")
    try:
        return UserWording(asked.changed(pairs.get("units")), labels or None, unit)
    except GCPredictError:
        raise _fault(f"has {quoted(pairs['units'])} as its units: give such as g/mL,C") from None


def flags_to_speak_of(request: Request) -> list[str]:
    """None means all."""
    return _pairs(header_of(request)).get("flags", "").replace(",", " ").split()


@lru_cache(maxsize=64)
def _pairs(header: str) -> dict[str, str]:
    if len(header) > _MAX_HEADER:
        raise _fault(f"is over {_MAX_HEADER:,} characters long")
    pairs = dict(parse_qsl(header, keep_blank_values=True))
    for key, value in pairs.items():
        if key not in _KEYS and not key.startswith(_LABEL):
            raise _fault(f"has {quoted(key)}: it takes {', '.join(_KEYS)} and {_LABEL}FIELD")
        if len(value) > _MAX_LABEL or not value.isprintable():
            raise _fault(f"needs up to {_MAX_LABEL} printable characters for {quoted(key)}")
    return pairs


def _fault(problem: str) -> GCPredictError:
    return GCPredictError(f"The header Gcpredict-Wording {problem}.", "invalid_request")
