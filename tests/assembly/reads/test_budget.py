"""The estimate of a run's memory."""

import pytest

from cutpaths.assembly.reads import budget
from cutpaths.base.errors import InputError

READS, BASES, KMERS = 4_000_000, 1_200_000_000, 5_000_000


def test_poor_reads_need_room_for_their_differences(monkeypatch):
    monkeypatch.setattr(budget, "most_memory", lambda: 16 << 30)
    good, fair = (budget.room_left(READS, BASES, KMERS, wrong, 1 << 30) for wrong in (0, 10**7))
    assert good == fair > 0
    with pytest.raises(InputError, match="give a larger --memory than 1024M"):
        budget.room_left(READS, BASES, KMERS, BASES // 3, 1 << 30)
