"""An app's study on disk and in the browser, and the bar of buttons that saves and opens it."""

import json
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError
from ...core.wording import quoted
from ...io.files import export
from ...io.study import document
from ...io.study.embedded import study_in
from ...io.study.entries import Study
from ...studies.framework.blueprint import Blueprint
from ...studies.framework.files import FilePath, opened, read_file, savable, written
from ...widgets.framework.elements.study_bar import Maker, StudyBar
from ...widgets.framework.session import Session
from .draft import Drafts


class StudyFile(NamedTuple):
    """Where a study is kept.

    Attributes
    ----------
    stem
        What a download is called while the study has no name.
    path
        The file that Save writes. With None, Save downloads.
    saved
        The study as it was last saved or opened. An example or a blank page is nobody's work.
    on_disk
        A file with the checksum of what this app last read from it or wrote to it.
    """

    stem: str
    saved: Study | None = None
    path: Path | None = None
    on_disk: tuple[Path, bytes] | None = None


class Saving:
    """`exports` has the ending and the maker of each other file that the bar can download."""

    def __init__(
        self,
        session: Session,
        blueprint: Blueprint,
        app: str,
        exports: Mapping[str, tuple[str, Callable[[], bytes]]],
    ) -> None:
        self._session, self._blueprint, self._app = session, blueprint, app
        self.file, self._drafts = StudyFile(blueprint.id), Drafts()
        self._handed_over: Study | None = None
        files: dict[str, Maker] = {
            "study": self._save_or_download,
            "overwrite": self._overwrite,
            "copy": self._download,
            "document": self._hand_over,
            "draft": self.draft,
            "data": self._drafts.data,
            **{kind: partial(self._export, *export) for kind, export in exports.items()},
        }
        self.bar = StudyBar(session, files, self._receive)
        self.bar.app = blueprint.id

    @property
    def stem(self) -> str:
        """What a download is called: the study's name, less what a file's name cannot hold."""
        typed = self._session.answers["about"].result("name")
        name = re.sub(r'[\s<>:"/\\|?*\x00-\x1f]+', " ", typed).strip(" .")[:100]
        return name or self.file.stem

    def start(self, study: Study) -> None:
        """Take an example or a blank page. Save then downloads, so it overwrites no old study."""
        study = replace(study, app=self._app)
        self._take(study, StudyFile(self._blueprint.id, study), "")

    def come_back_to(self, file: StudyFile | None) -> None:
        """Take the file that went with a study which Undo or Redo is bringing back."""
        self.file, self.bar.status, self.bar.conflict = file or self.file, "", ""

    def to_study(self) -> Study:
        """Return what `save` would write. An input that only code can give is refused."""
        return savable(self._session.study, self._session.answers)

    def save(self, path: FilePath) -> None:
        """Write the study. Code cannot be asked, so another's changes are kept beside it."""
        contents, file = written(self._blueprint, self.to_study()), Path(path).resolve()
        if theirs := self._changed_contents(file):
            names = (file.with_stem(f"{file.stem}-replaced-{number}") for number in count(1))
            export.write(copy := next(name for name in names if not name.exists()), theirs)
            warnings.warn(
                f"{quoted(file.name)} had changed since this app opened or saved it. "
                f"What it held is now in {quoted(copy.name)}.",
                stacklevel=3,
            )
        self._write(contents, Path(path))

    def load(self, path: FilePath, read: tuple[bytes, Study] | None = None) -> None:
        """Open a file. `read` is its contents and its study, if those have been had."""
        contents = read[0] if read else read_file(path)
        study = self._opened(read[1] if read else document.loads(contents))
        file = StudyFile(Path(path).stem, study)
        if study_in(contents) is contents:  # Save must not overwrite a report with a bare study
            whole = Path(path).resolve()
            file = file._replace(path=whole, on_disk=(whole, sha256(contents).digest()))
        self._take(study, file, "")

    def note_saved(self, path: FilePath) -> None:
        """Hear from JupyterLab that it has written the study that it last asked for."""
        self.file = StudyFile(
            Path(path).stem, self._handed_over, Path(path).resolve(), self.file.on_disk
        )
        self.bar.status = f"Saved to {quoted(Path(path).name)}."
        self.tell_browser()

    def draft(self) -> tuple[str, bytes]:
        """Return the `Draft` of `js/src/study/overlay.ts`. The browser asks for its data apart."""
        draft = self._drafts.of(self.to_study(), self._session) | {
            "name": self.stem + document.SUFFIX,
            "unsaved": self._unsaved,
            "hasFile": self.file.path is not None,
        }
        return "draft", json.dumps(draft).encode()

    def tell_browser(self) -> None:
        """Note that what a study would hold may have changed."""
        with self.bar.hold_sync():
            if self._unsaved and self.file.saved is not None:
                self.bar.status = ""  # "Saved" or "Opened" no longer holds
            self.bar.show()

    @property
    def _unsaved(self) -> bool:
        return self.file.saved is None or _held(self._session.study) != _held(self.file.saved)

    def _export(self, ending: str, make: Callable[[], bytes]) -> tuple[str, bytes]:
        return self.stem + ending, make()

    def _opened(self, study: Study) -> Study:
        return replace(opened(self._blueprint, study), app=self._app)

    def _take(self, study: Study, file: StudyFile, said: str) -> None:
        undoable = self._unsaved and not self._session.opening
        said += " Undo brings back your unsaved work." if undoable else ""
        before, self.file, self.bar.conflict = self.file, file, ""
        self._session.replace_study(study, before)
        self.bar.status = said.strip()

    def _changed_contents(self, file: Path) -> bytes | None:
        """What the file holds, if that is not what this app last read from it or wrote to it."""
        on_disk = self.file.on_disk
        if on_disk and on_disk[0] == file and file.is_file():
            contents = read_file(file)
            if sha256(contents).digest() != on_disk[1]:
                return contents
        return None

    def _write(self, contents: bytes, path: Path) -> None:
        export.write(path, contents)
        on_disk = path.resolve(), sha256(contents).digest()
        self.file, self.bar.conflict = (
            StudyFile(path.stem, self._session.study, path.resolve(), on_disk),
            "",
        )
        self.tell_browser()

    def _receive(self, name: str, contents: bytes) -> None:
        try:
            study = self._opened(document.loads(contents))
        except InputError as error:
            subject = quoted(name) if name else "What the browser kept"
            raise InputError(
                f"{subject} was not opened, and nothing has changed. {error}"
            ) from None
        file = StudyFile(
            Path(name).stem or self.file.stem, study if name else None
        )  # a draft is unsaved
        self._take(study, file, f"Opened {quoted(name)}." if name else "Restored.")

    def _save_or_download(self) -> tuple[str, bytes] | None:
        path = self.file.path
        if path is None:
            return self._download()
        if self._changed_contents(Path(path).resolve()) is None:
            self._overwrite()
        else:
            self.bar.conflict = (
                f"Not saved: {quoted(Path(path).name)} has changed since this page opened or "
                "saved it. Overwriting it would lose those changes."
            )
        return None

    def _overwrite(self) -> None:
        if path := self.file.path:
            self._write(written(self._blueprint, self.to_study()), path)
            self.bar.status = f"Saved to {quoted(path.name)}."

    def _download(self) -> tuple[str, bytes]:
        download = self._hand_over()
        self.file = self.file._replace(saved=self._handed_over)
        self.tell_browser()  # so that it drops its draft
        return download

    def _hand_over(self) -> tuple[str, bytes]:
        self._handed_over = self._session.study
        return self.stem + document.SUFFIX, written(self._blueprint, self.to_study())


def _held(study: Study) -> dict[str, object]:
    """Return what a file would keep of each entry that holds anything."""
    entries = study.entries.items()
    return {
        key: (one.value, one.origin.is_own, one.decimal) for key, one in entries if one.value != ""
    }
