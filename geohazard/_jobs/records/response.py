"""The elastic response spectrum.

The record is taken as band-limited and resampled until each cycle has 16 points. The oscillator is
then stepped exactly for straight lines between them (Nigam & Jennings 1969).
"""

import math

import numpy as np
from scipy import fft, signal

from ..._arrays import Floats

DAMPING = 0.05
_POINTS_A_CYCLE, _MOST_REFINED = 16, 8
_LEAD = 64


def spectrum(acceleration: Floats, step_s: float, periods: Floats) -> Floats:
    """Pseudo-acceleration, in the record's units. At a period of 0 it is the peak sample."""
    found = np.full(len(periods), np.abs(acceleration).max())
    moving = periods > 0
    # The oscillator's peak may come up to half a cycle after the record ends.
    size = len(acceleration) + 2 * _LEAD + math.ceil(0.6 * periods.max() / step_s)
    size = fft.next_fast_len(size, real=True)
    fourier = fft.rfft(np.pad(acceleration, (_LEAD, 0)), size)
    wanted = _POINTS_A_CYCLE * step_s / np.where(moving, periods, 1)
    refinement = np.clip(2 ** np.ceil(np.log2(wanted)), 1, _MOST_REFINED).astype(int)
    for times in np.unique(refinement[moving]):
        # Straight lines between samples damp each frequency by sinc², which is undone here.
        lifted = fourier / np.sinc(np.arange(len(fourier)) / (size * times)) ** 2
        if times > 1 and size % 2 == 0:
            lifted[-1] /= 2
        ground = fft.irfft(lifted, size * times) * times
        for at in np.flatnonzero(moving & (refinement == times)):
            found[at] = _peak(signal.lfilter(*_oscillator(periods[at], step_s / times), ground))
    return found


def _oscillator(period: float, step: float) -> tuple[list[float], list[float]]:
    """The recursion for ω²u, from the complex mode z' = λz + a, where u = -Im(z) / ωd."""
    omega, root = 2 * math.pi / period, math.sqrt(1 - DAMPING**2)
    x = complex(-DAMPING, root) * omega * step
    growth = complex(np.expm1(x))
    now = step * (growth - x) / x**2
    before, mirrored = step * growth / x - now, (growth + 1).conjugate()
    weights = (now, before - now * mirrored, -before * mirrored)
    return [w.imag * omega / root for w in weights], [1, -2 * mirrored.real, abs(mirrored) ** 2]


def _peak(response: Floats) -> float:
    """Between samples too, by a parabola through each high crest."""
    size = np.abs(response)
    high = np.flatnonzero(size[1:-1] > 0.97 * (highest := size.max())) + 1
    left, middle, right = size[high - 1], size[high], size[high + 1]
    is_crest = (middle > left) & (middle >= right)
    rise = (right - left)[is_crest] ** 2 / (8 * (2 * middle - left - right)[is_crest])
    return float((middle[is_crest] + rise).max(initial=highest))
