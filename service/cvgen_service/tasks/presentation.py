"""The form in which a result is sent: JSON, perhaps with its tables for the page, or a file for a paper."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from cvgen.core.errors import InputError
from cvgen.core.parsing import choice
from cvgen.core.series import FailedSeries
from cvgen.results.answers import Answers
from cvgen.results.exhibits.exports import exported
from cvgen_service.inputs import flag
from cvgen_service.reply import MEDIA_TYPES, Reply, file_reply, json_reply


class Presentation(NamedTuple):
    format: str
    with_exhibit: bool

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> Presentation:
        """Removes its fields from `options`."""
        asked, with_exhibit = options.pop("format", None), flag("exhibit", options.pop("exhibit", None))
        format = "json" if asked is None else choice("format", asked, MEDIA_TYPES)
        if with_exhibit and format != "json":
            raise InputError("exhibit", True, "it only with format = json")
        return cls(format, with_exhibit)

    def reply(self, answers: Sequence[Any], names: Sequence[str] = ()) -> Reply:
        """Several answers need their `names`."""
        if self.format == "json":
            documents = list(map(self._document, answers))
            return json_reply(documents[0] if len(answers) == 1 else documents)
        if all(isinstance(answer, FailedSeries) for answer in answers):
            raise answers[0].named_error()
        whole = answers[0] if len(answers) == 1 else Answers(names, answers)
        return file_reply(exported([whole._exhibit()], self.format), self.format)

    def _document(self, answer: Any) -> dict[str, Any]:
        document: dict[str, Any] = answer.to_dict()
        if self.with_exhibit and not isinstance(answer, FailedSeries):
            document["exhibit"] = answer._exhibit().to_dict()
        return document
