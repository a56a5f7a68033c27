"""The jobs of the example `tour` in Numba, JAX and QuantLib, each with its error bar.

A peer's function takes the name of a job and its samples, and returns the call to time. It imports
its package itself, so that one which is not installed leaves the others working.
"""

import importlib
import math
import os
from collections.abc import Callable
from typing import Any

import numpy as np

Job = Callable[[], tuple[float, float]]
STEPS = 252
DT = 1 / STEPS
DISCOUNT = math.exp(-0.05)


def asian_path(rng: np.random.Generator) -> float:
    x = total = 0.0
    for _ in range(STEPS):
        x += 0.03 * DT + 0.2 * math.sqrt(DT) * rng.standard_normal()
        total += math.exp(x)
    return DISCOUNT * max(100 * DT * total - 100, 0.0)


def heston_path(rng: np.random.Generator) -> float:
    x, variance = 0.0, 0.04
    for _ in range(STEPS):
        step = max(variance, 0.0) * DT
        spread = math.sqrt(step)
        a, b = spread * rng.standard_normal(), spread * rng.standard_normal()
        x += 0.05 * DT - 0.5 * step - 0.7 * a + math.sqrt(0.51) * b
        variance += 2 * (0.04 * DT - step) + 0.3 * a
    return DISCOUNT * max(100 * math.exp(x) - 100, 0.0)


def photon(rng: np.random.Generator) -> float:
    depth, cosine = 0.0, 1.0
    while True:
        depth += cosine * rng.standard_exponential()
        if depth < 0:
            return 1.0
        if depth > 10 or rng.random() > 0.95:
            return 0.0
        cosine = 2 * rng.random() - 1


def numba(name: str, samples: int) -> Job:
    compile_fast = importlib.import_module("numba").njit(fastmath=True)
    sample = compile_fast({"asian": asian_path, "heston": heston_path, "slab": photon}[name])

    def average(rng: np.random.Generator) -> tuple[float, float]:
        total = squares = 0.0
        for _ in range(samples):
            value = sample(rng)
            total += value
            squares += value * value
        mean = total / samples
        return mean, math.sqrt((squares / samples - mean * mean) / (samples - 1))

    compiled, generator = compile_fast(average), np.random.Generator(np.random.SFC64(1))
    return lambda: compiled(generator)


def jax(name: str, samples: int) -> Job:
    os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"
    if hasattr(os, "sched_setaffinity"):
        # The flag does not hold all of XLA to one core.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    core, jnp = importlib.import_module("jax"), importlib.import_module("jax.numpy")
    core.config.update("jax_enable_x64", True)

    def asian_step(state: Any, key: Any) -> Any:
        x = state[0] + 0.03 * DT + 0.2 * math.sqrt(DT) * core.random.normal(key, (samples,))
        return (x, state[1] + jnp.exp(x)), None

    def heston_step(state: Any, key: Any) -> Any:
        step = jnp.maximum(state[1], 0) * DT
        a, b = jnp.sqrt(step) * core.random.normal(key, (2, samples))
        x = state[0] + 0.05 * DT - 0.5 * step - 0.7 * a + math.sqrt(0.51) * b
        return (x, state[1] + 2 * (0.04 * DT - step) + 0.3 * a), None

    def average(key: Any) -> Any:
        keys, zeros = core.random.split(key, STEPS), jnp.zeros(samples)
        if name == "asian":
            level = DT * core.lax.scan(asian_step, (zeros, zeros), keys)[0][1]
        else:
            level = jnp.exp(core.lax.scan(heston_step, (zeros, zeros + 0.04), keys)[0][0])
        values = DISCOUNT * jnp.maximum(100 * level - 100, 0)
        return values.mean(), values.std(ddof=1) / math.sqrt(samples)

    compiled, seed = core.jit(average), core.random.key(1)

    def job() -> tuple[float, float]:
        mean, error = compiled(seed)
        return float(mean), float(error)

    return job


def quantlib(name: str, samples: int) -> Job:
    if name != "heston":
        raise ValueError(f"there is no job {name} for QuantLib")
    ql = importlib.import_module("QuantLib")
    today = ql.Settings.instance().evaluationDate

    def flat(rate: float) -> Any:
        return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, ql.Actual365Fixed()))

    market = flat(0.05), flat(0.0), ql.QuoteHandle(ql.SimpleQuote(100))
    process = ql.HestonProcess(*market, 0.04, 2, 0.04, 0.3, -0.7, ql.HestonProcess.FullTruncation)
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, 100)
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(today + 365))

    def job() -> tuple[float, float]:
        settings = {"timeSteps": STEPS, "requiredSamples": samples, "seed": 1}
        option.setPricingEngine(ql.MCEuropeanHestonEngine(process, "pr", **settings))
        return option.NPV(), option.errorEstimate()

    return job
