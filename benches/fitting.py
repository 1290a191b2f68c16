"""Race `ChungLu.fit` against one sample of the model that it returns, construction included.

python benches/fitting.py
"""

import exactgraph as xg
import numpy as np
from numpy.typing import NDArray
from timing import in_turns, print_table
from workloads import power_law_degrees


def race(degrees: NDArray[np.float64]) -> list[str]:
    fitted = xg.ChungLu.fit(degrees)

    def fit(_seed: int) -> tuple[int, object]:
        return 10**6, xg.ChungLu.fit(degrees)

    def sample(seed: int) -> tuple[int, object]:
        return 10**6, xg.ChungLu(**fitted.parameters()).sample(seed, threads=1)

    own, other = in_turns([fit, sample], rounds=3)
    error = np.max(abs(fitted.expected_degrees() - degrees) / np.maximum(degrees, 1))
    distinct = len(np.unique(degrees))
    return [f"{distinct:,}", f"{own:,.0f}", f"{other:,.0f}", f"{own / other:.2f}", f"{error:.0e}"]


def main() -> None:
    degrees = power_law_degrees()
    all_different = degrees * np.random.default_rng(1).uniform(0.999, 1, len(degrees))
    header = ["Distinct degrees", "Fit, ms", "Sample, ms", "Time over a sample", "Largest error"]
    print_table("Fitting a million degrees", header, [race(degrees.round()), race(all_different)])


if __name__ == "__main__":
    main()
