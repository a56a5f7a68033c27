"""GSL's VEGAS on the peak of the suite `methods`, which runs this file as a peer's set-up."""

import ctypes
import ctypes.util
import subprocess
import tempfile
from collections.abc import Callable
from ctypes import byref, c_double, c_size_t, c_void_p

# A callback into Python would cost far more than GSL's own work, so the integrand is compiled.
PEAK = """
#[no_mangle]
pub extern "C" fn peak(x: &[f64; 4]) -> f64 {
    let squares: f64 = x.iter().map(|x| (x - 0.5) * (x - 0.5)).sum();
    1e4 / std::f64::consts::PI.powi(2) * (-100.0 * squares).exp()
}
"""

# One call makes five iterations. GSL rounds each down to two points in each of 15⁴ cells, which is
# 101,250 evaluations; asked for 100,000, it would take only 76,832.
CALLS = 101_300


class Function(ctypes.Structure):
    """GSL's `gsl_monte_function`."""

    _fields_ = (("f", c_void_p), ("dim", c_size_t), ("params", c_void_p))


def load_gsl() -> ctypes.CDLL:
    name = ctypes.util.find_library("gsl")
    if name is None:
        raise ImportError("GSL is not installed")
    gsl = ctypes.CDLL(name)
    gsl.gsl_rng_alloc.restype = gsl.gsl_monte_vegas_alloc.restype = c_void_p
    return gsl


def compile_peak() -> c_void_p:
    with tempfile.TemporaryDirectory() as folder:
        library = f"{folder}/peak.so"
        command = ["rustc", "-O", "--crate-type=cdylib", "-o", library, "-"]
        subprocess.run(command, input=PEAK, text=True, check=True)
        return ctypes.cast(ctypes.CDLL(library).peak, c_void_p)


def gsl_vegas() -> Callable[[], tuple[float, float]]:
    """A call that makes ten iterations on a fast generator, and returns the result and its error."""
    gsl = load_gsl()
    function = Function(compile_peak(), 4, None)
    rng = c_void_p(gsl.gsl_rng_alloc(c_void_p.in_dll(gsl, "gsl_rng_taus2")))
    low, high = (c_double * 4)(0, 0, 0, 0), (c_double * 4)(1, 1, 1, 1)

    def integrate() -> tuple[float, float]:
        state = c_void_p(gsl.gsl_monte_vegas_alloc(c_size_t(4)))
        result, error = c_double(), c_double()
        problem = (byref(function), low, high, c_size_t(4), c_size_t(CALLS), rng, state)
        for _ in range(2):
            gsl.gsl_monte_vegas_integrate(*problem, byref(result), byref(error))
        gsl.gsl_monte_vegas_free(state)
        return result.value, error.value

    return integrate
