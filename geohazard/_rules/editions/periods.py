"""The periods at which a design spectrum is listed, besides its own corners."""

import numpy as np

USUAL_PERIODS = np.concatenate(
    [np.arange(100) / 100, np.arange(20, 80) / 20, np.arange(16, 41) / 4]
)
# Of the 5th edition's vertical spectrum.
VERTICAL_CORNERS = (0.025,)
