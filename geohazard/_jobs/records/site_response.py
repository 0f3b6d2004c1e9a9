"""The ratio of horizontal to vertical Fourier amplitudes, H/V."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft, signal

from ..._arrays import Floats
from .processing import Motion

# Konno & Ohmachi's (1998) bandwidth; one earthquake needs the broader of the usual two.
_SMOOTHING = 20
_BAND_HZ, _POINTS = (0.3, 25.0), 160
_LEAST_CYCLES, _LEAST_SECONDS, _TAPER = 3, 5.0, 0.1


def ratio(horizontals: Sequence[Motion], vertical: Motion) -> tuple[Floats, Floats] | None:
    """Over the horizontals' strong part, inside the filter's band. None if no band is left."""
    step, motions = vertical.step_s, [*horizontals, vertical]
    starts, ends = zip(*(motion.strong_part() for motion in horizontals), strict=True)
    length = max(max(ends) - min(starts), _LEAST_SECONDS / step) / (1 - _TAPER)
    start = max(0, math.floor(min(starts) - length * _TAPER / 2))
    length = min(math.ceil(length), min(len(motion.acceleration) for motion in motions) - start)
    low = max(_BAND_HZ[0], 2 * (vertical.highpass_hz or 0), _LEAST_CYCLES / (max(length, 1) * step))
    high = min(_BAND_HZ[1], vertical.lowpass_hz or 0.4 / step)
    if high < 2 * low:
        return None
    size, window = fft.next_fast_len(2 * length), signal.windows.tukey(length, _TAPER)
    *horizontal, upright = (
        np.abs(fft.rfft(m.acceleration[start : start + length] * window, size))[1:] for m in motions
    )
    amplitudes = np.array([np.sqrt(np.mean(np.square(horizontal), axis=0)), upright])
    logs, centres = np.log10(fft.rfftfreq(size, step)[1:]), np.geomspace(low, high, _POINTS)
    smooth = np.array(
        [amplitudes @ np.sinc(_SMOOTHING / np.pi * (logs - np.log10(hz))) ** 4 for hz in centres]
    )
    return (centres, smooth[:, 0] / smooth[:, 1]) if smooth[:, 1].all() else None


def peak(frequencies: Floats, ratios: Floats) -> tuple[float, float] | None:
    """The highest crest. A ratio that only rises to the band's edge has none."""
    crests = signal.find_peaks(ratios)[0]
    if not len(crests):
        return None
    at = crests[ratios[crests].argmax()]
    return float(frequencies[at]), float(ratios[at])
