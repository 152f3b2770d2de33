"""All of a problem but its table. A problem file has a key of the same name for each field."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np

from sbfe.formula.names import clip
from sbfe.kinds.catalogue import DEFAULT_KIND
from sbfe.model.errors import InputError


class ProblemStatement(NamedTuple):
    formula: str = ""
    kind: str = DEFAULT_KIND
    title: str = ""
    notes: str = ""
    dialect: str = ""  # of SQL
    given: bool | None = None  # the formula's answer, if that is known

    @classmethod
    def of(cls, holder: object) -> Self:
        """From a problem or a draft, which has an attribute for each field."""
        return cls(*(getattr(holder, field) for field in cls._fields))

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        return cls(**{key: document[key] for key in cls._fields if key in document})

    def check(self) -> None:
        for field, text in self._asdict().items():
            if field != "given" and not isinstance(text, str):
                raise InputError(f"The {field} must be text, not {type(text).__name__}.")
        if not isinstance(self.given, bool | np.bool_ | None):
            raise InputError(f"The given answer must be true or false, not {clip(repr(self.given))}.")
        if self.dialect:
            from sbfe.formula.sql.query import check_dialect  # sqlglot is slow to import.

            check_dialect(self.dialect)
