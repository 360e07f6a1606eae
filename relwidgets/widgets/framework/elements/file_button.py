"""A button that asks for one file."""

import traitlets

from .assets import bundle
from .upload import Receiver


class FileButton(Receiver):
    """`accept` lists the endings of the files to offer, with commas between them."""

    _esm = bundle("file_button.js")

    label = traitlets.Unicode().tag(sync=True)
    help = traitlets.Unicode().tag(sync=True)
    accept = traitlets.Unicode().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)
