"""Looks up one site."""

from typing import Unpack

from ..._engine.site import Site
from ..._run.docstrings import documented, with_options_in_signature
from ..._run.hazard.options import settings_from
from ..._run.place import find_site
from ..._run.with_settings import reads_settings
from ..keywords import HazardOptions


@documented("lookup")
@with_options_in_signature("lookup")
@reads_settings("lookup")
def lookup(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    crs: object = None,
    **options: Unpack[HazardOptions],
) -> Site:
    """The design acceleration, fault distance, Na, Nv and wall coefficients of one site.

    The soil is one of `soil`, `vs30` and `soil_profile`. The 5th edition takes it only as a class,
    by `soil`. Without `ss` and `s1`, or a site study's `sds` and `sd1`, that edition gives only the
    upper bounds `sds_max` and `sd1_max`.

    Returns
    -------
    Site
        The values with their warnings. Its `to_dict` also says where each comes from.

    Raises
    ------
    GeohazardError
        For any bad input, as a subclass such as `PlaceError` or `OutsideIranError`.

    Examples
    --------
    >>> import geohazard
    >>> site = geohazard.lookup("Tabriz")
    >>> site.design_acceleration, site.zone_basis
    (0.35, 'listed')
    >>> geohazard.lookup(35.80, 51.43, vs30=300).soil_type
    'III'
    """
    return find_site(place_or_latitude, longitude, crs, settings_from(**options))
