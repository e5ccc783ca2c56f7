import numba
import numpy as np
import pytest

from couplesim.runtime.lanes import WIDTH, chance, exp, load, store
from couplesim.runtime.threads import share_out


@numba.njit
def both(values, out):
    for at in range(0, len(values), WIDTH):
        store(out, (0, at), exp(load(values, (at,))))
        store(out, (1, at), chance(load(values, (at,))))


def test_exponentials_match_numpy():
    values = np.concatenate([np.linspace(-600, 600, 16_000), np.geomspace(1e-300, 1, 1600)])
    out = np.empty((2, len(values)))
    both(values, out)
    np.testing.assert_allclose(out, [np.exp(values), -np.expm1(-values)], rtol=2e-13)


def test_shared_work_may_nest_keeps_its_order_and_reports_a_failure():
    assert share_out(lambda i: share_out(lambda j: (i, j), range(3)), range(9)) == [
        [(i, j) for j in range(3)] for i in range(9)
    ]
    with pytest.raises(ZeroDivisionError):
        share_out(lambda i: 1 / (i - 7), range(20))
