use crate::half_normal::{SQRT_2_OVER_PI, standard_cdf, standard_inverse_sf, standard_quantile};
use crate::score::{density, finite, ln_tail, standardize};
use crate::{Normal, quadrature};
use core::f64::consts::{FRAC_1_PI, FRAC_2_PI, LN_2};
use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
use dist_core::{check, ziggurat};
use dist_rejection::Ziggurat;
use prng::bulk::{self, CHUNK_LEN};
use special_fns::{ln, mills_ratio, normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_pdf, sqrt};

/// Azzalini's skew-normal law, with density 2·φ(z)·Φ(shape·z)/scale at z = (x − location)/scale.
///
/// A value is location + scale·(δ·|Z₁| + √(1 − δ²)·Z₂) with δ = shape/√(1 + shape²), and takes two
/// words. Both tails keep their relative accuracy, the thin one included.
///
/// ```
/// use gauss::{Cdf, SkewNormal};
///
/// let law = SkewNormal::new(0.0, 1.0, 1.0)?; // the larger of two standard normal values
/// assert!((law.cdf(0.0) - 0.25).abs() < 1e-15);
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SkewNormal {
    unskewed: Normal,
    shape: f64,
    /// √(1 − δ²).
    noise: f64,
}

impl SkewNormal {
    /// The law with these parameters. A positive `shape` leans it to the right, and 0 makes it normal.
    ///
    /// # Errors
    /// Unless |location| ≤ 1e300, `scale` is between 1e-290 and 1e290, and |shape| ≤ 1e100.
    #[inline]
    pub fn new(location: f64, scale: f64, shape: f64) -> Result<Self, ParameterError> {
        const NAME: &str = "SkewNormal";
        check::finite(NAME, "location", location)?;
        check::positive(NAME, "scale", scale)?;
        check::finite(NAME, "shape", shape)?;
        let mean = check::within(NAME, "location", location, -1e300, 1e300)?;
        let sd = check::within(NAME, "scale", scale, 1e-290, 1e290)?;
        check::within(NAME, "shape", shape, -1e100, 1e100)?;
        Ok(Self { unskewed: Normal { mean, sd }, shape, noise: 1.0 / sqrt(1.0 + shape * shape) })
    }

    /// The location, which is the mean only at shape 0.
    pub fn location(&self) -> f64 {
        self.unskewed.mean
    }

    /// The scale, which is the standard deviation only at shape 0.
    pub fn scale(&self) -> f64 {
        self.unskewed.sd
    }

    /// The shape: positive if the law leans to the right.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    fn delta(&self) -> f64 {
        self.shape * self.noise
    }

    #[inline(always)]
    fn combine(&self, folded: f64, plain: f64) -> f64 {
        self.unskewed.scale(self.delta() * folded.abs() + self.noise * plain)
    }

    fn z(&self, x: f64) -> f64 {
        standardize(x, self.unskewed.mean, self.unskewed.sd)
    }

    /// The standard law whose lower tail at z is this law's lower tail at z, or its upper tail at −z.
    fn side(&self, upper: bool) -> Standard {
        Standard { shape: if upper { -self.shape } else { self.shape }, noise: self.noise }
    }
}

/// The lower tail of the law with location 0 and scale 1.
#[derive(Clone, Copy)]
struct Standard {
    shape: f64,
    noise: f64,
}

impl Standard {
    /// shape·z, which is 0 for the normal law even at infinity.
    fn tilt(self, z: f64) -> f64 {
        if self.shape == 0.0 { 0.0 } else { self.shape * z }
    }

    fn ln_pdf(self, z: f64) -> f64 {
        LN_2 + normal_ln_pdf(z) + normal_ln_cdf(self.tilt(z))
    }

    /// The thin tail beyond ±z, over φ(z)·φ(shape·z).
    ///
    /// That tail is 2·∫φ(x)·Φ(−|shape|·x) dx from |z| on. The usual Φ(z) − 2·T(z, shape), with Owen's
    /// T, cancels there. In u = x/noise the integrand is φ(u) times Mills' ratio at δ·u, which is
    /// smooth for every shape.
    fn thin_ratio(self, z: f64) -> f64 {
        let (start, delta) = (z.abs() / self.noise, self.shape.abs() * self.noise);
        if start > 1e300 {
            return 0.0;
        }
        let length = quadrature::reach(start);
        let term = |(t, weight): (f64, f64)| weight * mills_ratio(delta * (start + t * length));
        2.0 * self.noise * length * quadrature::nodes(start, length).map(term).sum::<f64>()
    }

    /// The thin tail beyond ±z, over φ(z).
    fn thin(self, z: f64) -> f64 {
        normal_pdf(self.tilt(z)) * self.thin_ratio(z)
    }

    /// The thick tail beyond ±z, over φ(z). The two tails add up to both tails of the normal law.
    fn thick(self, z: f64) -> f64 {
        2.0 * mills_ratio(z.abs()) - self.thin(z)
    }

    fn cdf(self, z: f64) -> f64 {
        match (z <= 0.0, self.shape >= 0.0) {
            (true, true) => normal_pdf(z) * self.thin(z),
            (true, false) => (normal_pdf(z) * self.thick(z)).min(1.0),
            (false, true) => (standard_cdf(z) + normal_pdf(z) * self.thin(z)).clamp(0.0, 1.0),
            (false, false) => 1.0 - normal_pdf(z) * self.thin(z),
        }
    }

    /// The logarithm of [`cdf`](Self::cdf) where that is not near 1.
    fn ln_cdf(self, z: f64) -> f64 {
        match (z <= 0.0, self.shape >= 0.0) {
            (true, true) => normal_ln_pdf(z) + normal_ln_pdf(self.tilt(z)) + self.ln_thin_ratio(z),
            (true, false) => normal_ln_pdf(z) + ln(self.thick(z)),
            (false, _) => ln(self.cdf(z)),
        }
    }

    /// Where the ratio underflows, z² is so much larger than its logarithm that any will do.
    fn ln_thin_ratio(self, z: f64) -> f64 {
        ln(self.thin_ratio(z).max(f64::MIN_POSITIVE))
    }

    /// The quantile of a `p` in [0, ½]. The logarithm of the tail is concave, so Newton's method
    /// climbs to the root from any point below it.
    fn quantile(self, p: f64) -> f64 {
        if p == 0.0 || self.shape == 0.0 {
            return special_fns::normal_quantile(p);
        }
        let ln_p = ln(p);
        let at_zero = FRAC_1_PI * special_fns::scalar::atan2(1.0, self.shape);
        let mut z = if self.shape < 0.0 {
            -standard_inverse_sf(p)
        } else if p < at_zero {
            -self.noise * sqrt(2.0 * (ln(at_zero) - ln_p).max(0.0))
        } else {
            standard_quantile(p - at_zero)
        };
        // Seven steps are enough from these starts.
        for _ in 0..20 {
            let ln_cdf = self.ln_cdf(z);
            z += (ln_p - ln_cdf) * special_fns::exp(ln_cdf - self.ln_pdf(z));
            if (ln_p - ln_cdf).abs() < 1e-8 {
                break;
            }
        }
        z
    }

    fn mirrored(self) -> Self {
        Self { shape: -self.shape, ..self }
    }

    fn any_quantile(self, p: f64) -> f64 {
        match p {
            0.0..=0.5 => self.quantile(p),
            0.5..=1.0 => -self.mirrored().quantile(1.0 - p),
            _ => f64::NAN,
        }
    }

    fn any_ln_cdf(self, z: f64) -> f64 {
        ln_tail(self.mirrored().cdf(-z), || self.ln_cdf(z))
    }
}

impl Sampler for SkewNormal {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let [first, second] = bulk::words(rng);
        self.combine(ziggurat::value::<Ziggurat>(first), ziggurat::value::<Ziggurat>(second))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let mut plain = [0.0; CHUNK_LEN];
        bulk::draw_chunks(rng, out, |chunk, part| {
            let plain = &mut plain[..part.len()];
            ziggurat::transform::<Ziggurat, 2>(chunk, 0, part, -0.0, 1.0);
            ziggurat::transform::<Ziggurat, 2>(chunk, 1, plain, -0.0, 1.0);
            let law = *self;
            prng::simd::vectorize_into(
                &*plain,
                part,
                #[inline(always)]
                move |plain, part| {
                    for (value, &plain) in part.iter_mut().zip(plain) {
                        *value = law.combine(*value, plain);
                    }
                },
            );
        });
    }
}

dist_core::sampler!(SkewNormal => f64);

impl Density for SkewNormal {
    fn pdf(&self, x: f64) -> f64 {
        let z = self.z(x);
        let standard = 2.0 * normal_pdf(z) * normal_cdf(self.side(false).tilt(z));
        density(standard, self.unskewed.sd, || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.side(false).ln_pdf(self.z(x)) - ln(self.unskewed.sd)
    }
}

impl Cdf for SkewNormal {
    fn cdf(&self, x: f64) -> f64 {
        self.side(false).cdf(self.z(x))
    }

    fn sf(&self, x: f64) -> f64 {
        self.side(true).cdf(-self.z(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.side(false).any_ln_cdf(self.z(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.side(true).any_ln_cdf(-self.z(x))
    }
}

impl Quantile for SkewNormal {
    fn quantile(&self, p: f64) -> f64 {
        self.unskewed.scale(self.side(false).any_quantile(p))
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.unskewed.scale(-self.side(true).any_quantile(q))
    }
}

impl Moments for SkewNormal {
    fn mean(&self) -> Option<f64> {
        Some(self.unskewed.scale(SQRT_2_OVER_PI * self.delta()))
    }

    fn variance(&self) -> Option<f64> {
        let scale = self.unskewed.sd;
        finite((1.0 - FRAC_2_PI * self.delta() * self.delta()) * scale * scale)
    }
}

impl Support for SkewNormal {
    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }
}
