//! The rules for who depends on whom, and how.

use crate::shell;
use crate::workspace::{LAYERS, Workspace};
use anyhow::{Result, ensure};
use serde_json::Value;

pub(super) fn check(workspace: &Workspace) -> Result<()> {
    for package in workspace.packages() {
        for dependency in package["dependencies"].as_array().into_iter().flatten() {
            check_dependency(package, dependency)?;
        }
    }
    for name in shell::files()?.iter().filter(|name| name.ends_with(".md")) {
        for line in std::fs::read_to_string(shell::root().join(name))?.lines() {
            ensure!(!names_a_stranger(line), "{name} would install a stranger's crate: {line}");
        }
    }
    super::imports::check()
}

fn layer(package: &Value) -> Option<usize> {
    LAYERS.iter().position(|name| package["name"] == *name)
}

fn check_dependency(package: &Value, dependency: &Value) -> Result<()> {
    let Some(their_layer) = layer(dependency) else { return Ok(()) };
    let (user, used) = (&package["name"], &dependency["name"]);
    ensure!(dependency["path"].is_string(), "{user} would take {used} from the registry");
    if let Some(our_layer) = layer(package).filter(|_| dependency["kind"] != "dev") {
        ensure!(their_layer < our_layer, "{user} depends on {used}, which is not a lower layer");
        let exact = format!("={}", package["version"].as_str().unwrap_or_default());
        ensure!(dependency["req"] == exact, "{user} must require {used} as {exact}");
    }
    Ok(())
}

/// Whether a line of the docs asks for one of our names without saying where it is from.
fn names_a_stranger(line: &str) -> bool {
    let asks = |name: &&str| {
        line.contains(&format!("cargo add {name}"))
            || line.starts_with(&format!("{name} = \""))
            || line.starts_with(&format!("{name} = {{"))
    };
    LAYERS.iter().any(asks) && !line.contains("git") && !line.contains("path")
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn only_lower_layers_by_path_and_exact_version_pass() {
        let gauss = json!({"name": "gauss", "version": "1.0.0-ulam"});
        let passes = |name: &str, path: Value, req: &str| {
            check_dependency(&gauss, &json!({"name": name, "path": path, "req": req})).is_ok()
        };
        assert!(passes("prng", json!("../prng"), "=1.0.0-ulam"));
        assert!(passes("libm", Value::Null, "^0.2"));
        assert!(!passes("estimators", json!("../estimators"), "=1.0.0-ulam"));
        assert!(!passes("prng", Value::Null, "=1.0.0-ulam"));
        assert!(!passes("prng", json!("../prng"), "^1"));
    }

    #[test]
    fn a_bare_install_line_is_caught() {
        assert!(names_a_stranger("cargo add prng"));
        assert!(names_a_stranger("gauss = \"0.1\""));
        assert!(!names_a_stranger("cargo add prng --path ../ulam/crates/prng"));
    }
}
