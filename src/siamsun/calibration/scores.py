"""Scores of modelled against measured monthly means."""

import numpy as np


def correlation(x: np.ndarray, y: np.ndarray) -> float:
    if x.size < 3 or not x.std() > 0 or not y.std() > 0:
        return np.nan
    return float(np.corrcoef(x, y)[0, 1])


def _differences(modelled: np.ndarray, measured: np.ndarray) -> dict[str, float]:
    error, mean = modelled - measured, measured.mean()
    return {
        "monthly_rmsd_pct": float(100 * np.sqrt(np.mean(error**2)) / mean),
        "mbd_pct": float(100 * error.mean() / mean),
        "correlation": correlation(modelled, measured),
    }


def station_scores(modelled: np.ndarray, measured: np.ndarray) -> dict[str, float]:
    """In percent of that station's own mean."""
    if not measured.size:
        return {"months": 0}
    means = {"measured": float(measured.mean()), "modelled": float(modelled.mean())}
    return {"months": measured.size, **means, **_differences(modelled, measured)}


def overall_scores(station: np.ndarray, modelled: np.ndarray, measured: np.ndarray) -> dict[str, float]:
    """In percent of the mean of all station-months. `annual` figures are over each station's mean."""
    _, index, count = np.unique(station, return_inverse=True, return_counts=True)
    annual_modelled, annual_measured = (np.bincount(index, values) / count for values in (modelled, measured))
    error = annual_modelled - annual_measured
    return {
        "stations": count.size,
        "months": measured.size,
        **_differences(modelled, measured),
        "annual_rmsd_pct": float(100 * np.sqrt(np.mean(error**2)) / measured.mean()),
        "annual_mbd_pct": float(100 * error.mean() / measured.mean()),
        "annual_correlation": correlation(annual_modelled, annual_measured),
    }
