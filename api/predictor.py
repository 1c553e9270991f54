"""Answers single predictions on the event loop, gathering those that arrive together."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from gcpredict.composition import Substance, texts_of
from gcpredict.db import loading
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.results import FIELDS
from gcpredict.errors import GCPredictError
from gcpredict.sentences import PLAIN, Wording
from gcpredict.sets.parameter_set import ParameterSet

# A slow database delays predictions this long; then the set in memory answers.
_PATIENCE_SECONDS = 0.5
# A long SMILES takes milliseconds to read and the first name seconds, so those go to a thread.
_QUICK_CHARACTERS = 200
_SMILES = re.compile(r"(?![0-9])(?:Cl|Br|[BCNOPSFIbcnops]|\[[\w@+-]{1,12}\]|[-=#/\\().%0-9])*")

Answer = dict[str, Any] | GCPredictError


class Question(NamedTuple):
    substance: Substance
    temperature_K: float
    pressure_MPa: float
    wording: Wording = PLAIN


class Predictor:
    """A batch of many costs little more than a batch of one. No request waits for company."""

    def __init__(self) -> None:
        self._waiting: dict[Options, dict[asyncio.Future[Answer], Question]] = defaultdict(dict)
        self._lookups: dict[str | None, tuple[Future[ParameterSet], float]] = {}
        # Threads of their own, or look-ups that wait for the database would hold up predictions.
        self._lookup_threads = ThreadPoolExecutor(thread_name_prefix="sets")

    async def parameter_set(self, name: str | None) -> ParameterSet:
        known, is_fresh = loading.remembered(name)
        if known is not None and is_fresh:
            return known
        if (pending := self._lookups.get(name)) is None:
            started = self._lookup_threads.submit(loading.load_parameter_set, name)
            pending = self._lookups[name] = started, monotonic() + _PATIENCE_SECONDS
            started.add_done_callback(lambda _: self._lookups.pop(name))
        lookup, deadline = pending
        outcome = asyncio.shield(asyncio.wrap_future(lookup))
        if not loading.can_stand_in(known):
            return await outcome
        with suppress(TimeoutError):
            return await asyncio.wait_for(outcome, deadline - monotonic())
        return known

    async def answer(self, question: Question, options: Options) -> Answer:
        substance = question.substance
        if not _is_quick(texts_of(substance)):
            return (await asyncio.to_thread(_answers, [question], options))[0]
        loop = asyncio.get_running_loop()
        if not self._waiting:
            loop.call_soon(self._answer_all)
        future: asyncio.Future[Answer] = loop.create_future()
        self._waiting[options][future] = question
        return await future

    def _answer_all(self) -> None:
        waiting, self._waiting = self._waiting, defaultdict(dict)
        for options, questions in waiting.items():
            self._settle(questions, options)

    def _settle(self, questions: dict[asyncio.Future[Answer], Question], options: Options) -> None:
        try:
            answers = _answers(list(questions.values()), options)
        except Exception as fault:
            # One request's fault must not fail those that came with it.
            for future, question in questions.items():
                if len(questions) > 1:
                    self._settle({future: question}, options)
                elif not future.done():
                    future.set_exception(fault)
            return
        for future, answer in zip(questions, answers, strict=True):
            if not future.done():
                future.set_result(answer)


def _is_quick(texts: Sequence[str]) -> bool:
    return sum(map(len, texts)) <= _QUICK_CHARACTERS and all(map(_SMILES.fullmatch, texts))


def _answers(questions: Sequence[Question], options: Options) -> list[Answer]:
    substances, temperatures, pressures, wordings = zip(*questions, strict=True)
    results = predict_batch(substances, np.array(temperatures), np.array(pressures), options)
    names, answers = FIELDS + results.added, list[Answer]()
    for row, wording in enumerate(wordings):
        record = results.record(row, wording)
        answers.append(results.errors.get(row) or {name: record[name] for name in names})
    return answers
