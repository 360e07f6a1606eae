"""Check the scripts that sample, which take too long for the tests."""

import doctest
import sys

from . import jltv, shared_factors
from .tools import show

failed = 0
for script in (shared_factors, jltv):
    result = doctest.testmod(script, extraglobs={"show": show})
    sys.stdout.write(f"{script.__name__}: {result.failed} of {result.attempted} examples failed\n")
    failed += result.failed
sys.exit(failed > 0)
