"""Irregularities that a building's own numbers show, by the 3rd edition's 1-8-1-2.

The later editions' measures were not seen, so there these can only raise a doubt.
"""

import numpy as np

from .protocol import Structure


def soft_storeys(structure: Structure) -> list[int]:
    """Item b: under 70% of the storey above, or 80% of the mean of the three above."""
    k = np.array(structure.given.get("storey_stiffnesses_kn_m", ()))
    return [
        i + 1
        for i in range(len(k) - 1)
        if k[i] < 0.7 * k[i + 1] or (i + 3 < len(k) and k[i] < 0.8 * k[i + 1 : i + 4].mean())
    ]


def is_mass_irregular(structure: Structure) -> bool:
    """Item a: a storey, other than the roof, differs by over half from the one below."""
    below = structure.weights[:-2]
    return bool((np.abs(structure.weights[1:-1] - below) > 0.5 * below).any())


def is_plain(structure: Structure) -> bool:
    return is_mass_irregular(structure) or bool(soft_storeys(structure))


def regularity(structure: Structure) -> bool | None:
    """True only on the user's word, and None without it."""
    return False if is_plain(structure) else structure.given.get("regular")
