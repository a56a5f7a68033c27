"""Times the scoreboard's Python peers. The protocol is described in src/remote.rs.

A job is a set-up and a statement. Both see `np` (NumPy), `mkl` and `mkl_stream`.
"""

import ctypes
import functools
import importlib
import json
import sys
import timeit
from collections.abc import Callable
from importlib import metadata
from typing import Any

VSL_BRNG_SFMT19937 = 13 << 20


@functools.cache
def mkl_stream() -> tuple[ctypes.CDLL, ctypes.c_void_p]:
    """MKL's run-time library, from its pip package, and a stream of its fastest generator."""
    paths = [file.locate() for file in metadata.files("mkl") or [] if "libmkl_rt" in file.name]
    if not paths:
        raise ImportError("the mkl package has no run-time library")
    library = ctypes.CDLL(str(paths[0]))
    stream = ctypes.c_void_p()
    if library.vslNewStream(ctypes.byref(stream), VSL_BRNG_SFMT19937, 1) != 0:
        raise RuntimeError("MKL made no stream")
    return library, stream


def mkl(name: str, method: int, count: int, *parameters: float) -> Callable[[], int]:
    """A call that fills `count` values. An int parameter is passed as int, a float as double."""
    library, stream = mkl_stream()
    out = (ctypes.c_double * count)()
    values = [ctypes.c_double(p) if isinstance(p, float) else ctypes.c_int(p) for p in parameters]
    fill = functools.partial(getattr(library, name), method, stream, count, out, *values)
    if (status := fill()) != 0:
        raise RuntimeError(f"MKL's {name} returned {status}")
    return fill


@functools.lru_cache(maxsize=8)
def prepare(setup: str, statement: str) -> timeit.Timer | None:
    """The job's timer, or None if it needs a package that is not installed."""
    try:
        names: dict[str, Any] = {
            "np": importlib.import_module("numpy"),
            "mkl": mkl,
            "mkl_stream": mkl_stream,
        }
        exec(setup, names)  # noqa: S102 - the jobs are the benchmarks' own source
    except ImportError:
        return None
    return timeit.Timer(statement, globals=names)


def main() -> None:
    for line in sys.stdin:
        job, repeats = json.loads(line)
        timer = prepare(*job)
        print(json.dumps(timer.timeit(repeats) if timer else None), flush=True)


if __name__ == "__main__":
    main()
