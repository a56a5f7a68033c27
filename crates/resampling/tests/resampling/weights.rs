use crate::assert_refused;
use estimators::prng::SeedableRng;
use estimators::prng::rand_core::{Infallible, TryRng};
use estimators::special_fns::ln;
use estimators::{DefaultRng, Rng, RunningMoments};
use resampling::Weights;

type Scheme<R> = fn(&Weights, &mut R, &mut [usize]);

fn schemes<R: Rng>() -> [Scheme<R>; 3] {
    [Weights::systematic, Weights::stratified, Weights::residual]
}

const SHARES: [f64; 7] = [0.0, 0.05, 0.33, 0.0, 0.47, 0.15, 0.0];

/// The variances of the count of particle 2, which spans 0.5 to 3.8 of ten parts, are those of one
/// Bernoulli value, of two, and of a binomial one.
#[test]
fn counts_have_the_mean_and_the_variance_of_their_scheme() {
    let weights = Weights::from_ln(&SHARES.map(|share| ln(share) - 5000.0)).unwrap();
    let (mut rng, mut ancestors) = (DefaultRng::seed_from_u64(1), [0; 10]);
    for (scheme, variance) in schemes().into_iter().zip([0.21, 0.25 + 0.16, 2.0 * 0.15 * 0.85]) {
        let mut counts = vec![RunningMoments::new(); 7];
        for _ in 0..40_000 {
            scheme(&weights, &mut rng, &mut ancestors);
            assert!(ancestors.is_sorted());
            for (index, count) in counts.iter_mut().enumerate() {
                count.push(ancestors.iter().filter(|&&own| own == index).count() as f64);
            }
        }
        for (count, share) in counts.iter().zip(SHARES) {
            let miss = count.mean().unwrap() - 10.0 * share;
            assert!(miss.abs() <= 4.0 * count.std_error().unwrap(), "{count:?}");
        }
        assert!((counts[2].variance().unwrap() - variance).abs() < 0.012, "{:?}", counts[2]);
    }
    assert!((weights.ln_mean() + 5000.0 + ln(7.0)).abs() < 1e-11);
    assert!((weights.effective_sample_size() - 1.0 / 0.3548).abs() < 1e-10);
    assert!(weights.shares().zip(SHARES).all(|(found, share)| (found - share).abs() < 1e-12));
}

struct Stuck(u64);

impl TryRng for Stuck {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0 as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill(self.0 as u8);
        Ok(())
    }
}

#[test]
fn extreme_draws_skip_zero_weights_and_keep_equal_particles() {
    let [uneven, equal] =
        [&SHARES.map(ln)[..], &[700.0; 49]].map(Weights::from_ln).map(Result::unwrap);
    for (scheme, word) in schemes().into_iter().flat_map(|own| [(own, 0), (own, u64::MAX)]) {
        let mut ancestors = [usize::MAX; 49];
        scheme(&uneven, &mut Stuck(word), &mut ancestors);
        assert!(ancestors.iter().all(|&index| SHARES[index] > 0.0));
        scheme(&equal, &mut Stuck(word), &mut ancestors);
        assert!(ancestors.into_iter().eq(0..49));
        scheme(&equal, &mut Stuck(word), &mut []);
    }
}

#[test]
fn bad_weights_are_named() {
    assert_refused(Weights::from_ln(&[]), "len()");
    assert_refused(Weights::from_ln(&[0.0, f64::NAN]), "ln_weights[1]");
    assert_refused(Weights::from_ln(&[f64::INFINITY]), "ln_weights[0]");
    assert_refused(Weights::from_ln(&[f64::NEG_INFINITY; 2]), "the greatest");
}
