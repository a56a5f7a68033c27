//! Imports inside `estimators` run one way.
//!
//! A module of the root may use only those that are declared before it in `lib.rs`, and the files of
//! a folder may not use one another in a circle.

use crate::shell;
use anyhow::{Result, bail, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;

const SOURCE: &str = "crates/estimators/src/";

/// For each module, the siblings that it uses. Modules are named by their paths.
type Uses = BTreeMap<String, BTreeSet<String>>;

pub(super) fn check() -> Result<()> {
    let read = |name: &str| fs::read_to_string(shell::root().join(SOURCE).join(name));
    let root = read("lib.rs")?;
    let declared =
        |line: &'_ str| line.trim_start_matches("pub ").strip_prefix("mod ").map(name_at);
    let order: Vec<String> = root.lines().filter_map(declared).collect();
    // What the root exports stands for the module that it comes from.
    let mut homes = BTreeMap::new();
    for module in &order {
        homes.extend(names_after(&root, &format!("use {module}::")).map(|name| (name, module)));
    }

    let mut uses = Uses::new();
    for name in shell::files()?.iter().filter_map(|path| path.strip_prefix(SOURCE)) {
        let Some(path) = name.strip_suffix(".rs").filter(|path| *path != "lib") else { continue };
        let path: Vec<_> = path.trim_end_matches("/mod").split('/').collect();
        let code = code(&read(name)?);
        let place = |module: &str| order.iter().position(|own| own == module);
        // A macro's paths are followed where it is called.
        for used in names_after(&code.replace("$crate::", ""), "crate::") {
            let used = homes.get(&used).copied().unwrap_or(&used);
            ensure!(place(used) <= place(path[0]), "{name} uses `{used}`, which is a higher layer");
        }
        for depth in 1..path.len() {
            let folder = path[..depth].join("::");
            let mut siblings: Vec<_> = names_after(&code, &format!("crate::{folder}::")).collect();
            if depth + 1 == path.len() {
                siblings.extend(names_after(&code, "super::"));
            }
            let others = siblings.into_iter().filter(|sibling| sibling != path[depth]);
            let user = uses.entry(path[..=depth].join("::")).or_default();
            user.extend(others.map(|sibling| format!("{folder}::{sibling}")));
        }
    }
    match circle(uses)[..] {
        [] => Ok(()),
        ref modules => bail!("these modules use one another in a circle: {}", modules.join(", ")),
    }
}

/// A file without its comments and its unit tests.
fn code(file: &str) -> String {
    let lines = file.lines().take_while(|line| *line != "#[cfg(test)]");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn name_at(text: &str) -> String {
    text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
}

/// The name that follows each `prefix`, or the first name of each item in the braces that do.
fn names_after<'a>(code: &'a str, prefix: &str) -> impl Iterator<Item = String> + use<'a> {
    let rests: Vec<_> = code.split(prefix).skip(1).collect();
    rests.into_iter().flat_map(|rest| {
        let Some(group) = rest.strip_prefix('{') else { return vec![name_at(rest)] };
        let (mut names, mut depth) = (vec![name_at(group)], 0);
        for (index, c) in group.char_indices() {
            match c {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => names.push(name_at(&group[index + 1..])),
                _ => {}
            }
        }
        names
    })
}

/// The modules that are left once all that use none of the others, or that none uses, are gone.
fn circle(mut uses: Uses) -> Vec<String> {
    loop {
        let before = uses.clone();
        uses.retain(|module, used| {
            used.iter().any(|other| before.contains_key(other))
                && before.values().any(|others| others.contains(module))
        });
        if uses.len() == before.len() {
            return uses.into_keys().collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_from_paths_and_groups() {
        let file = "use crate::{a::{B, C},\n D};\n// crate::e\nlet x = crate::f::g();";
        assert_eq!(names_after(&code(file), "crate::").collect::<Vec<_>>(), ["a", "D", "f"]);
    }

    #[test]
    fn a_circle_is_found_and_a_chain_is_not() {
        let uses = |pairs: &[(&str, &str)]| -> Uses {
            pairs.iter().map(|&(user, used)| (user.into(), [used.into()].into())).collect()
        };
        assert_eq!(circle(uses(&[("a", "b"), ("b", "c"), ("c", "b")])), ["b", "c"]);
        assert!(circle(uses(&[("a", "b"), ("b", "c"), ("c", "d")])).is_empty());
    }
}
