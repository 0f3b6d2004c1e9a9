"""Expected values from pygmm, one site a call."""

import warnings

import numpy as np
import pygmm

PEERS = {"akkar": pygmm.AkkarSandikkayaBommer2014, "boore": pygmm.BooreStewartSeyhanAtkinson2014}
_CODES = {"strike-slip": "SS", "normal": "NS", "reverse": "RS"}


def by_model(name, magnitude, mechanism, km, vs30):
    """The median and the deviation at each period; 0 is PGA."""
    with warnings.catch_warnings(action="ignore"):
        case = pygmm.Scenario(mag=magnitude, mechanism=_CODES[mechanism], dist_jb=km, v_s30=vs30)
        model = PEERS[name](case)
    spectrum = zip(model.periods, model.spec_accels, model.ln_stds, strict=True)
    return {0.0: (model.pga, model.ln_std_pga)} | {t: (sa, sigma) for t, sa, sigma in spectrum}


def together(magnitude, mechanism, km, vs30=560):
    """The scenario's fields, for a mixture of the two with equal weights."""
    each = [by_model(name, magnitude, mechanism, km, vs30) for name in PEERS]
    found = {}
    for field, period in (("pga_g", 0.0), ("sa_0_2_g", 0.2), ("sa_1_g", 1.0)):
        medians, sigmas = np.array([model[period] for model in each]).T
        median, sigma = np.sqrt(medians.prod()), np.sqrt((sigmas**2).mean() + np.log(medians).var())
        found |= {field: median, f"{field}_84": median * np.exp(sigma)}
    return found
