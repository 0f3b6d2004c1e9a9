"""Takes out a scanner's or a lamp's slow change of brightness across the sheet.

On a legend of one hue, a twentieth of the brightness is a whole band. Within a band the printed
colour is constant, so whatever changes there is the light.
"""

import numpy as np
from scipy import ndimage

from ..._arrays import Floats
from .picture import Colours

# The powers of x and y in the logarithm of the light.
_POWERS = [(x, y) for x in range(4) for y in range(4) if 0 < x + y <= 3]
_SAMPLES_ACROSS, _APART = 300, 4
# Samples that differ by more than these levels lie in different bands.
_SAME_BAND = 4.0
_FEWEST_PAIRS = 2000
_NEGLIGIBLE, _MOST = 0.012, 0.3


def _terms(x: Floats, y: Floats) -> Floats:
    return np.stack([x**across * y**down for across, down in _POWERS], axis=-1)


def evenly_lit(colours: Colours) -> Colours:
    step = max(2, max(colours.shape) // _SAMPLES_ACROSS)
    samples = ndimage.uniform_filter(colours, (3, 3, 1))[::step, ::step].astype(float)
    rows, columns = samples.shape[:2]
    terms = _terms(*np.meshgrid(np.linspace(-1, 1, columns), np.linspace(-1, 1, rows)))
    brightness = np.log(samples.mean(axis=-1) + 1)
    # White that is cut off at 255 shows no change, and a dark colour only its grain.
    is_telling = (samples.min(axis=-1) < 250) & (samples.mean(axis=-1) > 50)
    slopes, changes = [], []
    for one, other in (np.s_[_APART:], np.s_[:-_APART]), (np.s_[:, _APART:], np.s_[:, :-_APART]):
        is_same = np.abs(samples[one] - samples[other]).max(axis=-1) < _SAME_BAND
        is_same &= is_telling[one] & is_telling[other]
        slopes.append((terms[one] - terms[other])[is_same])
        changes.append((brightness[one] - brightness[other])[is_same])
    slope, change = np.concatenate(slopes), np.concatenate(changes)
    if len(change) < _FEWEST_PAIRS:
        return colours
    light = terms @ np.linalg.lstsq(slope, change)[0]
    # The curve is only known where there is colour.
    low, middle, high = np.quantile(light[is_telling], (0.002, 0.5, 0.998))
    if not _NEGLIGIBLE < high - low < 2 * _MOST:
        return colours
    gain = np.exp(middle - np.clip(light, low, high)).astype(np.float32)
    whole = gain.repeat(step, axis=0).repeat(step, axis=1)[: colours.shape[0], : colours.shape[1]]
    is_cut_off = colours.min(axis=-1) >= 253
    return colours * np.where(is_cut_off, np.float32(1), whole)[..., None]
