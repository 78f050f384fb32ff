"""The compiled word operations against plain Python."""

import numpy as np

from cutpaths.base.bits import LANES, bytes_between, reversed_pairs, trailing_zeros
from cutpaths.base.jit import kernel


@kernel
def compiled(word, data, place, least, most):
    return trailing_zeros(word), reversed_pairs(word), bytes_between(data, place, least, most)


def test_each_operation_does_what_it_says():
    rng = np.random.default_rng(0)
    data = rng.integers(0, 256, 3 * LANES, np.uint8)
    for shift in range(65):
        word = (int(rng.integers(2**63)) * 2 + 1 << shift) % 2**64
        least, most = sorted(rng.integers(0, 256, 2).tolist())
        zeros, turned, inside = compiled(np.uint64(word), data, shift, least, most)
        bits = f"{word:064b}"
        assert zeros == shift
        assert f"{turned:064b}" == "".join(bits[at : at + 2] for at in range(62, -1, -2))
        assert [inside >> lane & 1 for lane in range(LANES)] == [
            least <= byte <= most for byte in data[shift : shift + LANES].tolist()
        ]
