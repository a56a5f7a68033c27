//! What the manifests and the docs must say for Ulam to be installed and published safely.

use crate::shell;
use crate::workspace::{LAYERS, Workspace};
use anyhow::{Result, ensure};
use std::fs;

const MARKS_FEATURES: &str = "#![cfg_attr(docsrs, feature(doc_cfg))]";

pub(super) fn check(workspace: &Workspace) -> Result<()> {
    LAYERS.iter().try_for_each(|library| docs_show_features(workspace, library))?;
    let is_docs = |name: &&String| {
        name.ends_with(".md") || (name.starts_with("crates/") && name.ends_with(".rs"))
    };
    for name in shell::files()?.iter().filter(is_docs) {
        for line in fs::read_to_string(shell::root().join(name))?.lines() {
            ensure!(!can_reach_the_registry(line), "{name} can lead to a stranger's crate: {line}");
        }
    }
    Ok(())
}

/// docs.rs builds each feature that adds an item, and marks the item with it.
fn docs_show_features(workspace: &Workspace, library: &str) -> Result<()> {
    let root = fs::read_to_string(shell::root().join(format!("crates/{library}/src/lib.rs")))?;
    ensure!(root.contains(MARKS_FEATURES), "the root of {library} lacks `{MARKS_FEATURES}`");
    let package = workspace.packages().iter().find(|package| package["name"] == library);
    let settings = package.map(|package| &package["metadata"]["docs"]["rs"]).unwrap_or_default();
    for (feature, _) in workspace.features(library) {
        // The last of these only chooses what to link.
        let is_shown = ["default", "simd", "openblas-system"].contains(&feature.as_str())
            || settings["all-features"] == true
            || settings["features"].as_array().into_iter().flatten().any(|name| name == feature);
        ensure!(is_shown, "[package.metadata.docs.rs] of {library} leaves out {feature}");
    }
    Ok(())
}

/// Whether a line gives one of our names a version, by hand or through a command. With a version,
/// `cargo package` turns a dependency on a path or a repository into one on the registry.
fn can_reach_the_registry(line: &str) -> bool {
    let is_ours = |word: &str| word == "ulam" || LAYERS.contains(&word.replace('_', "-").as_str());
    let by_command = ["cargo add ", "cargo install "].iter().any(|command| {
        line.split(command).skip(1).any(|rest| {
            let arguments = rest.split(['`', '#']).next().unwrap_or_default();
            arguments.split([' ', '@']).any(is_ours)
        })
    });
    let entry = line.trim_start_matches(['/', '!', ' ']).split_once(" = ");
    let by_hand = entry.is_some_and(|(name, value)| {
        is_ours(name) && (value.starts_with('"') || value.contains("version"))
    });
    by_command || by_hand
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_source_without_a_version_passes() {
        for line in [
            "cargo add prng --git $URL",
            "Run `cargo add rand gauss@0.1`.",
            "cargo install ulam-mc --example tour",
            "//! ulam = \"1\"",
            "prng = { path = \"prng\", version = \"0.1.0-ulam\" }",
        ] {
            assert!(can_reach_the_registry(line), "{line}");
        }
        for line in ["prng = { git = \"URL\" }", "`cargo add rand` serves prng too", "rand = \"1\""]
        {
            assert!(!can_reach_the_registry(line), "{line}");
        }
    }
}
