"""The one family of exceptions, and the one warning."""

import importlib
import warnings
from collections.abc import Iterable
from types import ModuleType


class CnfkitError(Exception):
    """Base of every error that cnfkit raises."""


class InputError(CnfkitError, ValueError):
    """A file or an argument cannot be used. The place is given as far as it is known."""

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        excerpt: str = "",
    ) -> None:
        super().__init__(cause, file, line, column, excerpt)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self.excerpt = excerpt

    @property
    def summary(self) -> str:
        """The place and the cause, on one line."""
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.cause}" if place else self.cause

    def __str__(self) -> str:
        return f"{self.summary}\n{self.excerpt}" if self.excerpt else self.summary


class LimitError(InputError):
    """The input, or what would be built from it, passes a size limit."""


class MisuseError(InputError, TypeError):
    """An expression is used as what it is not, such as a number as a condition."""


class UnknownKeyError(InputError, KeyError):
    """A block or a solution has no such key."""


class TimeLimitError(CnfkitError, TimeoutError):
    """Time ran out on a question that has no partial answer."""


class CheckError(CnfkitError):
    """An answer failed its independent check, so it is withheld."""


class NotAModelError(CnfkitError, ValueError):
    """An assignment that was given to be decoded does not satisfy the formula."""


class MissingExtraError(CnfkitError, ImportError):
    """An optional dependency is not installed."""


class InputWarning(UserWarning):
    """The input was read, but something in it was dropped, mended or assumed."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def unknown_choice(what: str, name: str, choices: Iterable[str]) -> InputError:
    return InputError(f"unknown {what} {name!r}; choose from {', '.join(choices)}")


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs the '{extra}' extra ({module} is missing); "
            f"in a copy of cnfkit's source, run: pip install '.[{extra}]'"
        ) from error
