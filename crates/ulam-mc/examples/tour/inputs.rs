//! The inputs of the jobs.

/// The options last a year, in daily steps.
pub(crate) const STEPS: usize = 252;
pub(crate) const DT: f64 = 1.0 / STEPS as f64;
pub(crate) const SPOT: f64 = 100.0;
pub(crate) const STRIKE: f64 = 100.0;
pub(crate) const RATE: f64 = 0.05;
pub(crate) const VOLATILITY: f64 = 0.2;

/// Heston's variance starts at its long-run mean.
pub(crate) const LONG_VARIANCE: f64 = 0.04;
pub(crate) const REVERSION: f64 = 2.0;
pub(crate) const VARIANCE_VOLATILITY: f64 = 0.3;
pub(crate) const CORRELATION: f64 = -0.7;

/// Of the slab, in mean free paths.
pub(crate) const THICKNESS: f64 = 10.0;
/// The chance that a collision scatters a photon instead of absorbing it.
pub(crate) const ALBEDO: f64 = 0.95;
