"""A `cached_property` that threads can share.

Before Python 3.12, one lock guards a property for every object of its class. A belief's properties
call those of the beliefs under it, so background work and the page could each wait for the other.
"""

import functools
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __init__(self, func):
            super().__init__(func)
            self.lock = nullcontext()
