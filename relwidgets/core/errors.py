"""The error raised for bad input."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy.

    Attributes:
        field: The keyword at fault, or the one that would settle a doubt.
        reason: What is wrong. In lower case, it goes on from the name of the field.
        hint: What else a caller in code needs to know, and the user of a form does not.
    """

    def __init__(self, reason: str, field: str | None = None, hint: str = "") -> None:
        self.reason, self.field, self.hint = reason, field, hint
        super().__init__(f"{self.about(field or '')} {hint}".strip())

    def about(self, subject: str) -> str:
        """The reason as a sentence, with `subject` for the field."""
        return f"{subject} {self.reason}".strip() if self.reason[:1].islower() else self.reason
