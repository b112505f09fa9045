"""This module defines the errors that condsize raises to its callers."""

from __future__ import annotations

from collections.abc import Iterable


class CondsizeError(Exception):
    """This is the base class of the errors that condsize raises.

    Parameters
    ----------
    messages : str or iterable of str
        One message for each thing that is wrong. A message that is repeated is kept once.
    key : str, optional
        The spec key that all the messages name, such as ``"tube.library"``.

    Attributes
    ----------
    code : str
        The class of the error, as JSON output and the status column of a sweep give it.
    messages : list of str
        The messages. They are written for people, and their wording may change between releases.
    key : str or None
        The spec key that all the messages name. It is None if the error does not say, as when it
        gathers the mistakes of a whole spec.
    """

    code = "error"
    key: str | None = None  # the default also serves an error that was pickled without this attribute

    def __init__(self, messages: str | Iterable[str], key: str | None = None) -> None:
        self.messages = [messages] if isinstance(messages, str) else list(dict.fromkeys(messages))
        self.key = key
        super().__init__(self.messages)

    def __str__(self) -> str:
        return "\n".join(self.messages)


class InputError(CondsizeError, ValueError):
    """The input is wrong. Each message names the key and a fix. The command line exits with status 2."""

    code = "bad-input"


class NoSolutionError(CondsizeError):
    """The input is valid, but no condenser satisfies it.

    The message names the limit that cannot be met. The command line exits with status 3.
    """

    code = "no-solution"
