import matplotlib

matplotlib.use("agg")


def pytest_configure(config):
    # The small test antennas earn doubts, which test_warnings.py is about. NumPy's own warnings are faults.
    config.addinivalue_line("filterwarnings", "error::RuntimeWarning")
    config.addinivalue_line("filterwarnings", "error::pytest.PytestUnraisableExceptionWarning")
    config.addinivalue_line("filterwarnings", "ignore::fastmom.FastMomWarning")
