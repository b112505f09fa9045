"""What a long job is doing now, for whoever shows its progress."""

from contextvars import ContextVar

CURRENT_STAGE: ContextVar[list[str] | None] = ContextVar(
    "stage", default=None
)  # a list of one, which another thread reads


def report_stage(text: str) -> None:
    if (latest := CURRENT_STAGE.get()) is not None:
        latest[0] = text
