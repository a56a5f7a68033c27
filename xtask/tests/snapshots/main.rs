//! Seeded sequences that no release may change, one module for each crate.

mod analyses;
mod dist_inverse;
mod dist_rejection;
mod estimators;
mod gauss;
mod generic_rejection;
mod gof_tests;
mod lane_math;
mod models;
mod mvnormal;
mod plans;
mod prng;
mod quantiles;
mod rare_events;
mod sde_paths;
mod special_fns;
mod statistics;
#[cfg(target_family = "wasm")]
mod wasm;

use ::prng::{DefaultRng, SeedableRng};
use conformance::Bits;
use dist_core::Sampler;
#[cfg(target_family = "wasm")]
use wasm::compare;

/// Compares what `work` gives, at every vector level, with the snapshot `name`: its first values to
/// read, and a hash of the bits of all.
fn values<T: Bits>(name: &str, work: impl Fn() -> Vec<T>) {
    let values = conformance::on_every_level(work);
    // FNV-1a over the little-endian bytes.
    let hash = (values.iter().flat_map(|value| value.bits().to_le_bytes()))
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
    let first: String = values.iter().take(4).map(|value| format!("{value:?}\n")).collect();
    let text = format!("{first}hash of {} values: {hash:016x}", values.len());
    compare(name, &text);
}

#[cfg(not(target_family = "wasm"))]
fn compare(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("recorded");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// The snapshot of `count` values of a law from seed 42: enough to reach its rare branches.
fn law<S: Sampler<Value: Bits>>(name: &str, law: &S, count: usize) {
    values(name, || {
        let mut out = vec![Default::default(); count];
        law.fill(&mut DefaultRng::seed_from_u64(42), &mut out);
        out
    });
}
