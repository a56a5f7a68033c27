//! A law with its types erased, so that each check is written and compiled once.

use crate::table::{Function, to_f64};
use crate::{Bits, assert_fill_equals_sample};
use dist_core::{Cdf, Moments, Number, Point, Quantile, Rng, Sampler, Support};
use std::fmt::Debug;

/// The place of a point among all values of its type. Neighbours differ by 1.
pub(crate) type Rank = i128;

fn checked_rank<X: Point>(x: X) -> Rank {
    assert!(!x.to_f64().is_nan(), "a value is NaN");
    x.ordinal()
}

/// What the checks need of a law.
pub(crate) trait Subject {
    fn describe(&self) -> String;
    fn range(&self) -> (Rank, Rank);
    fn is_continuous(&self) -> bool;
    fn number(&self, x: Rank) -> Number;
    fn at(&self, function: Function, x: Rank) -> f64;
    /// What a continuous law gives at NaN.
    fn at_nan(&self, function: Function) -> Option<f64>;
    fn inverse(&self, upper: bool, p: f64) -> Option<Rank>;
    fn quantiles(&self, probabilities: &[f64]) -> Vec<Option<Rank>>;
    fn ends(&self) -> (Rank, Rank);
    fn moments(&self) -> (Option<f64>, Option<f64>);
    fn draw(&self, rng: &mut dyn Rng, count: usize) -> Vec<Rank>;
    fn draw_one(&self, rng: &mut dyn Rng) -> Rank;
    fn assert_fill_equals_sample(&self);
}

impl dyn Subject + '_ {
    pub(crate) fn float(&self, x: Rank) -> f64 {
        to_f64(self.number(x))
    }

    /// `x` moved by `steps` values of its type, as far as the type reaches.
    pub(crate) fn step(&self, x: Rank, steps: Rank) -> Rank {
        (x + steps).clamp(self.range().0, self.range().1)
    }

    /// P(X > x) if `upper`, or else P(X ≤ x).
    pub(crate) fn tail(&self, upper: bool, x: Rank) -> f64 {
        self.at(if upper { Function::Sf } else { Function::Cdf }, x)
    }
}

pub(crate) struct Typed<'a, L, X> {
    pub(crate) law: &'a L,
    /// The density or the mass, and its logarithm.
    pub(crate) density: [fn(&L, X) -> f64; 2],
    pub(crate) nan: Option<X>,
}

impl<L: Cdf<X>, X> Typed<'_, L, X> {
    fn call(&self, function: Function, x: X) -> f64 {
        match function {
            Function::Pdf => self.density[0](self.law, x),
            Function::LnPdf => self.density[1](self.law, x),
            Function::Cdf => self.law.cdf(x),
            Function::Sf => self.law.sf(x),
            Function::LnCdf => self.law.ln_cdf(x),
            Function::LnSf => self.law.ln_sf(x),
            Function::Quantile | Function::InverseSf => unreachable!("these take a probability"),
        }
    }
}

impl<L, X: Point + Bits> Subject for Typed<'_, L, X>
where
    L: Sampler<Value = X> + Cdf<X> + Quantile<X> + Moments + Support<X> + Debug,
{
    fn describe(&self) -> String {
        format!("{:?}", self.law).chars().take(300).collect()
    }

    fn range(&self) -> (Rank, Rank) {
        (X::from_ordinal(Rank::MIN).ordinal(), X::from_ordinal(Rank::MAX).ordinal())
    }

    fn is_continuous(&self) -> bool {
        !X::INTEGER
    }

    fn number(&self, x: Rank) -> Number {
        X::from_ordinal(x).into()
    }

    fn at(&self, function: Function, x: Rank) -> f64 {
        self.call(function, X::from_ordinal(x))
    }

    fn at_nan(&self, function: Function) -> Option<f64> {
        self.nan.map(|nan| self.call(function, nan))
    }

    fn inverse(&self, upper: bool, p: f64) -> Option<Rank> {
        let quantile = if upper { self.law.inverse_sf(p) } else { self.law.quantile(p) };
        X::from_quantile(quantile).map(X::ordinal)
    }

    fn quantiles(&self, probabilities: &[f64]) -> Vec<Option<Rank>> {
        let mut out = vec![X::to_quantile(Some(X::default())); probabilities.len()];
        self.law.fill_quantiles(probabilities, &mut out).expect("the lengths are equal");
        assert!(self.law.fill_quantiles(&[0.5], &mut []).is_err(), "unequal lengths are taken");
        out.into_iter().map(|quantile| X::from_quantile(quantile).map(X::ordinal)).collect()
    }

    fn ends(&self) -> (Rank, Rank) {
        let (low, high) = self.law.support();
        (checked_rank(low), checked_rank(high))
    }

    fn moments(&self) -> (Option<f64>, Option<f64>) {
        (self.law.mean(), self.law.variance())
    }

    fn draw(&self, rng: &mut dyn Rng, count: usize) -> Vec<Rank> {
        let mut values = vec![X::default(); count];
        self.law.fill(rng, &mut values);
        values.into_iter().map(checked_rank).collect()
    }

    fn draw_one(&self, rng: &mut dyn Rng) -> Rank {
        checked_rank(self.law.sample(rng))
    }

    fn assert_fill_equals_sample(&self) {
        assert_fill_equals_sample(self.law);
    }
}
