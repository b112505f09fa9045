"""This module lets a long calculation say what it is doing, for whoever shows its progress."""

from contextvars import ContextVar

# Whoever shows progress sets this to a list of one text. It is a list so that another thread can see the text change.
CURRENT_STAGE: ContextVar[list[str] | None] = ContextVar("stage", default=None)


def report_stage(text: str) -> None:
    """Record a few words on what the calculation is doing. This does nothing unless its progress is being shown."""
    if (current_stage := CURRENT_STAGE.get()) is not None:
        current_stage[0] = text
