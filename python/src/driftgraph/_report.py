"""The command's HTML pages, in a notebook or a file."""

import html
import os
import uuid
from dataclasses import dataclass, field
from pathlib import Path

from ._messages import InputError
from ._options import FilePath, absolute


@dataclass(frozen=True)
class Report:
    """An interactive page that needs no network. A notebook shows it."""

    html: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Writes the page to a file."""
        write_whole(Path(absolute(path)), self.html.encode())

    def _repr_html_(self) -> str:
        # Without this base, a link to one of the page's sections would load the notebook into the frame.
        page = self.html.replace("<title>", '<base href="about:srcdoc"><title>', 1)
        return (
            f'<iframe title="Driftgraph report" sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(page)}" '
            'style="width: 100%; height: 720px; border: 0"></iframe>'
        )


def write_whole(path: Path, content: bytes) -> None:
    """An earlier file is replaced only once the new one is complete."""
    draft = path.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"'{path}' cannot be written: {error.strerror}. Choose another path.") from None
