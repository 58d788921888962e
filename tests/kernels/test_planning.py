from types import SimpleNamespace

from fic.kernels.jit import Declaration
from fic.kernels.planning import share_out


def made_up(**bodies):
    """Return kernels that are so many lines long, and call some others."""
    functions = {}
    for name, (lines, *callees) in bodies.items():
        exec(f"def {name}(x): " + "x += 1; " * lines + f"[{', '.join(callees)}]", functions)
    return {name: Declaration(SimpleNamespace(py_func=functions[name]), ()) for name in bodies}


def shares(kernels, names, count):
    lists = share_out([kernels[name] for name in names], count)
    return ["".join(each.kernel.py_func.__name__ for each in share) for share in lists]


def test_the_largest_kernel_has_a_process_to_itself_which_then_helps_out_from_the_end():
    kernels = made_up(a=[10], b=[20], c=[30], d=[1, "helper"], helper=[100])
    assert shares(kernels, "abcd", 2) == ["dab", "cba"]


def test_kernels_with_a_helper_in_common_stay_together():
    kernels = made_up(a=[9, "p"], b=[8, "p"], c=[7, "q"], d=[6, "q"], p=[100], q=[100])
    assert shares(kernels, "abcd", 2) == ["abd", "cdb"]


def test_no_process_is_started_for_nothing():
    assert shares(made_up(a=[2], b=[1]), "ab", 4) == ["a", "b"]
