"""Prepare pictures for print by fusing several gamut mappings.

The public names are those in `__init__.pyi`. Every other module may change.
"""

import lazy_loader

from gamutfusion.aliases import install_aliases

__version__ = "0.2.0"

# The names load on first use, so that a process that needs only options or errors compiles nothing.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

install_aliases()
