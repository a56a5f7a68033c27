//! What Cargo knows about the libraries.

use crate::shell;
use anyhow::{Context, Result};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// The libraries, from the lowest layer up.
pub(crate) const LAYERS: [&str; 15] = [
    "prng",
    "special-fns",
    "lane-math",
    "dist-core",
    "dist-inverse",
    "dist-rejection",
    "gauss",
    "mvnormal",
    "estimators",
    "gof-tests",
    "sde-paths",
    "sensitivity-indices",
    "resampling",
    "rare-events",
    "ulam-mc",
];

/// The features that need a system library. They have steps of their own.
const SYSTEM_FEATURES: [&str; 3] = ["lapack", "openblas-system", "mpi"];

pub(crate) struct Workspace {
    /// Cargo's output folder.
    pub(crate) target: PathBuf,
    packages: Vec<Value>,
}

impl Workspace {
    pub(crate) fn load() -> Result<Self> {
        let json = shell::output(&mut shell::cargo("metadata --no-deps --format-version 1"))?;
        let metadata: Value = serde_json::from_str(&json)?;
        let target = metadata["target_directory"].as_str().context("Cargo names no target")?.into();
        let packages = metadata["packages"].as_array().context("Cargo lists no packages")?.clone();
        Ok(Self { target, packages })
    }

    /// Every package, as `cargo metadata` describes it.
    pub(crate) fn packages(&self) -> &[Value] {
        &self.packages
    }

    /// Each feature of a library, with what it turns on.
    pub(crate) fn features(&self, library: &str) -> impl Iterator<Item = (&String, &Value)> {
        (self.packages.iter().filter(move |package| package["name"] == library))
            .filter_map(|package| package["features"].as_object())
            .flatten()
    }

    /// The features of a library that build with Rust alone.
    pub(crate) fn portable_features(&self, library: &str) -> impl Iterator<Item = &str> {
        (self.features(library).map(|(name, _)| name.as_str()))
            .filter(|name| *name != "default" && !SYSTEM_FEATURES.contains(name))
    }

    /// The test targets of a library that need `feature`, or have code behind it.
    pub(crate) fn tests_behind(&self, library: &str, feature: &str) -> Result<Vec<&str>> {
        let gate = format!("feature = \"{feature}\"");
        let mut gated: Vec<_> =
            shell::files()?.iter().map(|name| shell::root().join(name)).collect();
        gated.retain(|path| std::fs::read_to_string(path).is_ok_and(|text| text.contains(&gate)));
        let is_behind = |target: &&Value| {
            let main = Path::new(target["src_path"].as_str().unwrap_or_default());
            let sources = main.parent().filter(|_| main.ends_with("main.rs")).unwrap_or(main);
            gated.iter().any(|path| path.starts_with(sources))
                || target["required-features"]
                    .as_array()
                    .is_some_and(|all| all.contains(&feature.into()))
        };
        Ok((self.packages.iter().filter(|package| package["name"] == library))
            .filter_map(|package| package["targets"].as_array())
            .flatten()
            .filter(|target| target["kind"][0] == "test")
            .filter(is_behind)
            .filter_map(|target| target["name"].as_str())
            .collect())
    }

    /// Cargo's option for the portable features of all libraries.
    pub(crate) fn feature_option(&self) -> String {
        let names = LAYERS.iter().flat_map(|library| {
            self.portable_features(library).map(move |feature| format!("{library}/{feature}"))
        });
        format!("--features={}", names.collect::<Vec<_>>().join(","))
    }
}

/// Cargo's options that select the libraries.
pub(crate) fn package_options() -> String {
    LAYERS.map(|library| format!("--package={library}")).join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tests_are_found_by_their_code_or_their_required_features() {
        let workspace = Workspace::load().unwrap();
        assert_eq!(workspace.tests_behind("prng", "rand-09").unwrap(), ["rand_09"]);
        assert!(workspace.tests_behind("mvnormal", "lapack").unwrap().contains(&"mvnormal"));
        let ranks = workspace.tests_behind("estimators", "mpi").unwrap();
        assert!(ranks.contains(&"engine") && !ranks.contains(&"released"), "{ranks:?}");
    }
}
