"""Earthquake hazard for any place in Iran, offline.

It is for screening, and does not replace a site study. Start with `lookup` for one site, `screen`
for a list and `hazard_map` for a map; `help()` on any name explains its arguments or fields.
The names in `__all__` are the whole public interface.
"""

import lazy_loader

from ._version import __version__ as __version__

# __init__.pyi lists the names. Each is imported on first use, so that a lookup never pays for
# pandas or the maps.
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
