"""The projections in which maps of Iran are printed. The command and the page offer the same."""

# PROJ's parameters, all on WGS 84. A picture is fitted to one by a shift, a turn and a stretch, so
# only the shape of the graticule matters: not its scale, nor a cone's central meridian.
PROJECTIONS: dict[str, dict[str, str | float]] = {
    # Axes linear in longitude and latitude, as on the 5th edition's maps.
    "geographic": {"proj": "longlat"},
    # Screenshots of web maps.
    "mercator": {"proj": "webmerc"},
    "lambert": {"proj": "lcc", "lat_1": 30, "lat_2": 36, "lat_0": 24, "lon_0": 54},
    "albers": {"proj": "aea", "lat_1": 27.5, "lat_2": 37.5, "lat_0": 32.5, "lon_0": 54},
    **{
        f"utm{zone}": {"proj": "tmerc", "lon_0": 6 * zone - 183, "k_0": 0.9996}
        for zone in (38, 39, 40, 41)
    },
}
