//! `prng::simd` mirrors the levels of `fearless_simd`, and the CPU features of two of them.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The levels of `fearless_simd` that `prng::simd` has been written for.
const KNOWN_LEVELS: [&str; 7] =
    ["Fallback", "Neon", "WasmSimd128", "Sse2", "Sse4_2", "Avx2", "Avx512"];

/// Our entries into vector code, and the files of the locked `fearless_simd` that they mirror.
#[derive(Clone)]
struct Sources {
    entries: String,
    root: String,
    proofs: [(&'static str, String); 2],
}

impl Sources {
    fn read() -> Result<Self> {
        let arguments = "metadata --format-version 1 --filter-platform x86_64-unknown-linux-gnu";
        let output = Command::new("cargo").args(arguments.split(' ')).output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let metadata: Value = serde_json::from_slice(&output.stdout)?;
        let manifest = (metadata["packages"].as_array().into_iter().flatten())
            .find(|package| package["name"] == "fearless_simd")
            .and_then(|package| package["manifest_path"].as_str())
            .context("Cargo lists no fearless_simd")?;
        let theirs = |name: &str| {
            fs::read_to_string(Path::new(manifest).with_file_name("src").join(name))
                .with_context(|| format!("fearless_simd no longer has {name}"))
        };
        Ok(Self {
            entries: fs::read_to_string("../crates/prng/src/simd/entry.rs")?,
            root: theirs("lib.rs")?,
            proofs: [
                ("Avx2", theirs("generated/avx2.rs")?),
                ("Avx512", theirs("generated/avx512.rs")?),
            ],
        })
    }

    fn check(&self) -> Result<()> {
        let levels: BTreeSet<_> = (between(&self.root, "pub enum Level {", "\n}")?.lines())
            .filter_map(|line| Some(line.trim().split_once('(')?.0))
            .filter(|name| name.starts_with(char::is_uppercase))
            .collect();
        ensure!(
            levels == KNOWN_LEVELS.into(),
            "fearless_simd now has the levels {levels:?}: bring `prng::simd` up to date"
        );
        for (level, source) in &self.proofs {
            let theirs = quoted_features(between(source, "#[target_feature(", ")]")?);
            let ours = quoted_features(between(&self.entries, &format!("x86::{level},"), ");")?);
            let differing: Vec<_> = theirs.symmetric_difference(&ours).collect();
            ensure!(
                differing.is_empty(),
                "our {level} and fearless_simd's differ in {differing:?}"
            );
        }
        Ok(())
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Result<&'a str> {
    let inside = text.split_once(start).and_then(|(_, rest)| rest.split_once(end));
    Ok(inside.with_context(|| format!("cannot find `{start}`"))?.0)
}

fn quoted_features(code: &str) -> BTreeSet<&str> {
    code.split('"').skip(1).step_by(2).flat_map(|list| list.split(',')).collect()
}

#[test]
fn fearless_simd_has_the_levels_and_features_that_we_mirror() {
    let locked = Sources::read().unwrap();
    locked.check().unwrap();

    let root = locked.root.replace("pub enum Level {", "pub enum Level {\n    Avx10(Avx10),");
    let error = Sources { root, ..locked.clone() }.check().unwrap_err();
    assert!(error.to_string().contains("Avx10"), "{error}");

    for (old, new, named) in [("popcnt,", "", "popcnt"), ("fma,", "fma,apxf,", "apxf")] {
        for level in 0..2 {
            let mut changed = locked.clone();
            changed.proofs[level].1 = locked.proofs[level].1.replace(old, new);
            let error = changed.check().unwrap_err();
            assert!(error.to_string().contains(named), "{error}");
        }
    }
}
