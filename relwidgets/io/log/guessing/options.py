"""The options from which a reading is built, one choice at a time."""

from dataclasses import dataclass

from ...doubts import Keywords

# An option is plain if a keyword, a known header or the cells show it, and open if nothing shows
# it or rules it out. One that goes against what is plain is listed, but is no reason to ask.
PLAIN, OPEN, AGAINST = range(3)


@dataclass(frozen=True)
class Option:
    """One choice towards a reading.

    Attributes
    ----------
    chosen : mapping
        What it settles, by the names of `read_log`'s keywords.
    cost : float
        How unlikely it is. That only puts readings in order.
    blind : bool
        Whether it is too much of a guess to be used with a mere warning.
    why : str
        A sentence on why it is in doubt.
    typed : mapping, optional
        The keywords that choose it, if they are not `chosen` itself.
    note, meaning : str
        A note for the log if it is taken, and a clause for it where its keywords say too little.
    """

    chosen: Keywords
    cost: float = 0.0
    standing: int = PLAIN
    blind: bool = False
    why: str = ""
    typed: Keywords | None = None
    note: str = ""
    meaning: str = ""

    @property
    def keywords(self) -> Keywords:
        return self.chosen if self.typed is None else self.typed
