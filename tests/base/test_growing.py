"""Arrays that grow in place."""

import numpy as np

from cutpaths.base.growing import Growing


def test_rows_follow_those_in_use_whether_they_fit_or_not():
    for sizes in ([], [0, 2], [3, 100, 1, 0, 5000]):
        growing = Growing(np.full((10, 3), 7), 4)
        parts = [np.arange(3 * size).reshape(-1, 3) for size in sizes]
        for part in parts:
            growing.add(part)
        assert np.array_equal(growing.finished(), np.concatenate([np.full((4, 3), 7), *parts]))
