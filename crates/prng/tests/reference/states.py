"""Writes states/*.bin from the format's description and the states of other implementations.

The files stand for states that users have saved: none may ever change. Needs what sequences.py does.
"""

import struct
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from sequences import BIG, LANES, MASK, MRG, default_lanes, dsfmt, dsfmt_floats, pcg, r, seed_key

DRAWN = 1003


def pack(size: int, values: Iterable[Any]) -> bytes:
    return b"".join((int(x) % 256**size).to_bytes(size, "little") for x in values)


def write(name: str, tag: int, fields: bytes) -> None:
    framed = b"ULAM" + struct.pack("<BBI", 1, tag, len(fields)) + fields
    path = Path(__file__).with_name("states") / f"{name}.bin"
    path.write_bytes(framed + struct.pack("<I", zlib.crc32(framed)))


def drawn(rng: Any) -> Any:
    rng.random_raw(DRAWN)
    return rng.state["state"]


def pcg_fields(rng: Any) -> bytes:
    state = drawn(rng)
    return pack(16, [state["state"], state["inc"]])


def sequence_fields(sequence: Any) -> bytes:
    """For entropy of at most four words, which takes 16 hashes."""
    return pack(4, [*sequence.pool, 0x43B0D7E5 * 0x931E8875**16]) + pack(
        8, [sequence.n_children_spawned]
    )


def twister_64() -> list[int]:
    words = [5489]
    for i in range(1, 312):
        words.append((6364136223846793005 * (words[-1] ^ words[-1] >> 62) + i) & MASK)
    for i in range(312 * (DRAWN // 312 + 1)):
        joined = words[i] >> 31 << 31 | words[i + 1] % 2**31
        words.append(words[i + 156] ^ joined >> 1 ^ joined % 2 * 0xB5026F5AA96619E9)
    return words[-312:]


def dsfmt_fields(seed: int | list[int]) -> bytes:
    state = dsfmt(seed)
    dsfmt_floats(state, 382 * (DRAWN // 382 + 1))
    return pack(8, state[:384]) + pack(4, [DRAWN % 382])


def divide(a: int, b: int) -> tuple[int, int]:
    """Quotient and remainder of polynomials over the field of two elements."""
    quotient = 0
    while (shift := a.bit_length() - b.bit_length()) >= 0:
        quotient, a = quotient | 1 << shift, a ^ b << shift
    return quotient, a


def minimal_polynomial(sequence: list[int]) -> int:
    """By the algorithm of Berlekamp and Massey."""
    current, previous, length, gap, history = 1, 1, 0, 1, 0
    for n, bit in enumerate(sequence):
        history = history << 1 | bit
        if (current & history).bit_count() % 2:
            corrected = current ^ previous << gap
            if 2 * length <= n:
                previous, length, gap = current, n + 1 - length, 0
            current = corrected
        gap += 1
    return int(f"{current:0{length + 1}b}"[::-1], 2)


def short_period_dsfmt() -> bytes:
    """A state with the part of period 2^19937 - 1 projected away."""
    seeded = [int(word) for word in dsfmt(1)]
    words, lungs = seeded[:382], [seeded[382:384]]
    for i in range(0, 81000, 2):
        turned = [(half >> 32 | half << 32) for half in reversed(lungs[-1])]
        lungs.append([(words[i + j] << 19 ^ words[i + j + 234] ^ turned[j]) & MASK for j in (0, 1)])
        for j, mask in enumerate([0x000FFAFFFFFFFB3F, 0x000FFDFFFC90FFFD]):
            words.append(lungs[-1][j] >> 12 ^ lungs[-1][j] & mask ^ words[i + j])
    polynomial = minimal_polynomial([word & 1 for word in words[::2]])
    # x^(2^k) - x is the product of the irreducible factors whose degrees divide k.
    power = 2
    while polynomial.bit_length() > 19938:
        power = divide(int(f"{power:b}", 4), polynomial)[1]
        common, rest = polynomial, power ^ 2
        while rest:
            common, rest = rest, divide(common, rest)[1]
        polynomial = divide(polynomial, common)[0]
    outputs, lung_words = np.array(words, dtype=np.uint64), np.array(lungs, dtype=np.uint64)
    state = np.zeros(384, dtype=np.uint64)
    for i in range(19938):
        if polynomial >> i & 1:
            state ^= np.concatenate([outputs[2 * i : 2 * i + 382], lung_words[i]])
    return pack(8, state) + pack(4, [382])


def main() -> None:
    lanes = default_lanes(seed_key(42))
    for n in range(DRAWN):
        lanes[n % LANES].random_raw()
    write(
        "default", 1, b"".join(pack(8, lanes[(DRAWN + i) % LANES].state["s"]) for i in range(LANES))
    )
    lane = lanes[0]
    lane.state = lane.state | {"s": np.arange(1, 5, dtype=np.uint64)}
    lane.random_raw(DRAWN)
    write("xoshiro", 2, pack(8, lane.state["s"]))
    write("splitmix", 3, pack(8, [42 + DRAWN * 0x9E3779B97F4A7C15]))
    write("pcg64", 4, pcg_fields(pcg(np.random.PCG64)))
    write("pcg64_dxsm", 5, pcg_fields(pcg(np.random.PCG64DXSM)))
    write("philox", 6, pack(8, [7]) + pack(16, [BIG + DRAWN // 4]) + pack(4, [DRAWN % 4]))
    write("mrg", 7, pack(4, r(f"{MRG}; x <- runif({2 * DRAWN})", ".Random.seed[-1]")))
    twister = drawn(np.random.RandomState(42)._bit_generator)
    for name, tag in [("mt19937", 8), ("numpy_legacy", 16)]:
        write(name, tag, pack(4, [*twister["key"], twister["pos"]]))
    write("mt19937_64", 9, pack(8, twister_64()) + pack(4, [DRAWN % 312]))
    write("dsfmt", 10, dsfmt_fields(1))
    write("dsfmt_short_period", 10, short_period_dsfmt())

    terms, state, square = [1, 2, 3], 1, 123_456_789_987_654_321
    for _ in range(DRAWN):
        terms.append((4 * terms[-1] + 5 * terms[-2] + 6 * terms[-3] + 7) % (2**64 - 59))
        state = state * 16807 % (2**31 - 1)
        square = square**2 // 10**9 % 10**18
    write("recurrence", 11, pack(8, [2**64 - 60, 7, 6, 5, 4, *terms[-3:]]))
    write("lcg", 12, pack(8, [2**31 - 2, 0, 16807, state]))
    write("middle_square", 13, pack(4, [18]) + pack(8, [square]))

    sequence = np.random.SeedSequence(42)
    sequence.spawn(1)
    write("seed_sequence", 14, sequence_fields(sequence))
    write("numpy", 15, pcg_fields(np.random.PCG64(sequence)) + sequence_fields(sequence))
    write("r", 17, pack(4, r(f"set.seed(1); x <- runif({DRAWN})", ".Random.seed[c(3:626, 2)]")))
    write("julia", 18, dsfmt_fields([42]))


if __name__ == "__main__":
    main()
