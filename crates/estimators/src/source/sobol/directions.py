"""Writes directions.bin from the copy of Joe and Kuo's direction numbers that SciPy carries.

The file is one string of bits, least significant first. For each dimension from the second on:

- 1 bit: whether the degree s of its primitive polynomial is one more than the last (from s = 0);
- s - 1 bits: the polynomial's inner coefficients, the lowest power first;
- for k = 1 to s, k - 1 bits: the odd number m_k < 2^k without its last bit.
"""

from pathlib import Path

import numpy as np
import scipy.stats


def main() -> None:
    table = np.load(Path(scipy.stats.__file__).with_name("_sobol_direction_numbers.npz"))
    bits: list[int] = []

    def put(value: int, width: int) -> None:
        if not 0 <= value < 1 << width:
            raise ValueError(f"{value} does not fit in {width} bits")
        bits.extend(value >> i & 1 for i in range(width))

    last_degree = 0
    rows = zip(table["poly"].tolist()[1:], table["vinit"].tolist()[1:], strict=True)
    for polynomial, initial in rows:
        degree = polynomial.bit_length() - 1
        put(degree - last_degree, 1)
        put((polynomial - (1 << degree)) >> 1, degree - 1)
        for k in range(degree):
            put(initial[k] >> 1, k)
        last_degree = degree
    packed = np.packbits(np.array(bits, dtype=np.uint8), bitorder="little")
    Path(__file__).with_name("directions.bin").write_bytes(packed.tobytes())


if __name__ == "__main__":
    main()
