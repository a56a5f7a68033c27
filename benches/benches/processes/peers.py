"""Derivatives in JAX, and an American put in QuantLib. Each function returns the call to time."""

import importlib
import math
import os
from collections.abc import Callable
from typing import Any

STEPS = 252
DT = 1 / STEPS


def greeks(name: str, samples: int) -> Callable[[], float]:
    """A price and three derivatives by forward mode, with their error bars."""
    os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"
    if hasattr(os, "sched_setaffinity"):
        # The flag does not hold all of XLA to one core.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    jax, jnp = importlib.import_module("jax"), importlib.import_module("jax.numpy")
    jax.config.update("jax_enable_x64", True)
    zeros = jnp.zeros(samples)

    def asian(inputs: Any, keys: Any) -> Any:
        spot, rate, vol = inputs

        def step(state: Any, key: Any) -> Any:
            shock = vol * math.sqrt(DT) * jax.random.normal(key, (samples,))
            x = state[0] + (rate - vol * vol / 2) * DT + shock
            return (x, state[1] + jnp.exp(x)), None

        total = jax.lax.scan(step, (zeros, zeros), keys)[0][1]
        return (jnp.exp(-rate) * jnp.maximum(spot * DT * total - 100, 0),) * 2

    def heston(inputs: Any, keys: Any) -> Any:
        spot, variance, xi = inputs

        def step(state: Any, key: Any) -> Any:
            added = jnp.maximum(state[1], 1e-300) * DT
            a, b = jnp.sqrt(added) * jax.random.normal(key, (2, samples))
            x = state[0] + 0.05 * DT - 0.5 * added - 0.7 * a + math.sqrt(0.51) * b
            return (x, state[1] + 2 * (0.04 * DT - added) + xi * a), None

        x = jax.lax.scan(step, (zeros, zeros + variance), keys)[0][0]
        return (math.exp(-0.05) * jnp.maximum(spot * jnp.exp(x) - 100, 0),) * 2

    payoff, start = (asian, [100, 0.05, 0.2]) if name == "asian" else (heston, [100, 0.04, 0.3])

    def estimates(inputs: Any, key: Any) -> Any:
        slopes, values = jax.jacfwd(payoff, has_aux=True)(inputs, jax.random.split(key, STEPS))
        outputs = jnp.column_stack([values, slopes])
        return jnp.stack([outputs.mean(0), outputs.std(0, ddof=1) / math.sqrt(samples)])

    compiled, arguments = jax.jit(estimates), (jnp.array(start, dtype=float), jax.random.key(1))
    return lambda: float(compiled(*arguments)[0, 0])


def american_put() -> Callable[[], float]:
    ql = importlib.import_module("QuantLib")
    today, days = ql.Settings.instance().evaluationDate, ql.Actual365Fixed()
    process = ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(36)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, 0.06, days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.2, days)),
    )
    exercise = ql.AmericanExercise(today, today + 365)
    option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 40), exercise)

    def job() -> float:
        paths = {"requiredSamples": 100_000, "nCalibrationSamples": 100_000, "seed": 1}
        engine = ql.MCAmericanEngine(process, "pr", timeSteps=50, polynomOrder=3, **paths)
        option.setPricingEngine(engine)
        return float(option.NPV())

    return job
