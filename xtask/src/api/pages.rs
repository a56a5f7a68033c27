//! Reading the public items off the pages that rustdoc writes. Its JSON needs a nightly compiler.

use super::Listing;
use anyhow::Result;
use std::fs;
use std::path::Path;

pub(super) fn read_module(folder: &Path, module: &str, listing: &mut Listing) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match name.split('.').collect::<Vec<_>>()[..] {
            // A private module has no index, only redirects to where its items are exported.
            [_] if !path.join("index.html").exists() => {}
            [child] => read_module(&path, &format!("{module}::{child}"), listing)?,
            ["index", "html"] => {
                let page = fs::read_to_string(&path)?;
                let exports = between(&page, "<code>pub use ", "</code>");
                listing.extend(exports.map(|export| format!("{module}: use {}", plain(export))));
            }
            [_kind, item, "html"] => {
                let page = fs::read_to_string(&path)?;
                let facts =
                    if is_own(&page, module) { read_item(&page) } else { vec!["use".to_owned()] };
                listing.extend(facts.iter().map(|fact| format!("{module}::{item}: {fact}")));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether an item is defined in the crate of `module`. Another crate's is listed only by name.
fn is_own(page: &str, module: &str) -> bool {
    let source = format!("src/{}/", module.split("::").next().unwrap_or_default());
    between(page, "class=\"sub-heading\">", "</span>").any(|heading| heading.contains(&source))
}

/// What an item's page promises: its declaration, methods and traits.
fn read_item(page: &str) -> Vec<String> {
    let mut facts = Vec::new();
    for section in page.split("<h2 id=\"") {
        let id = section.split('"').next().unwrap_or_default();
        let headers = |tag| between(section, tag, "</h").map(plain).collect::<Vec<_>>();
        let (blocks, members) = ("<h3 class=\"code-header\">", "<h4 class=\"code-header\">");
        facts.extend(between(section, "<pre class=\"rust item-decl\">", "</pre>").flat_map(lines));
        match id {
            "implementations" => {
                facts
                    .extend(headers(blocks).into_iter().filter(|block| block.starts_with("impl<")));
                facts.extend(headers(members));
            }
            "trait-implementations" | "foreign-impls" => {
                // The compiler's own marker is not a promise of ours.
                let blocks = headers(blocks).into_iter();
                facts.extend(blocks.filter(|block| !block.contains("StructuralPartialEq")));
                facts.extend(headers(members).into_iter().filter(|text| text.starts_with("type ")));
            }
            "synthetic-implementations" => facts.extend(
                (headers(blocks).into_iter())
                    .filter(|block| block.contains(" Send for") || block.contains(" Sync for")),
            ),
            _ => {}
        }
    }
    facts.iter().map(|fact| portable(fact)).collect()
}

/// Leaves out what versions of rustdoc word differently: a constant's value and a struct's layout.
/// Nor does it show whether a struct's fields have names, if all are private.
fn portable(fact: &str) -> String {
    let is_constant = fact.starts_with("pub const ") && !fact.starts_with("pub const fn ");
    let kept = match (fact.split_once(" = "), fact.split_once(")] ")) {
        (Some((declaration, _)), _) if is_constant => declaration,
        (_, Some((_, declaration))) if fact.starts_with("#[repr(") => declaration,
        _ => fact,
    };
    kept.replace("(/* private fields */);", " { /* private fields */ }")
}

/// A declaration as one fact; an enum's or a trait's as one for each member, since those may grow.
fn lines(declaration: &str) -> Vec<String> {
    let text = without_tags(&declaration.replace("<div class=\"code-attribute\">", ""));
    if !text.contains("pub enum ") && !text.contains("pub trait ") {
        return vec![plain(declaration)];
    }
    let mut facts: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !matches!(line.trim(), "" | "}")) {
        let member = line.strip_prefix("    ").unwrap_or_default();
        match facts.last_mut() {
            _ if member.starts_with("//") => {}
            Some(fact) if !member.starts_with(|c: char| c.is_alphabetic() || c == '#') => {
                *fact += &format!(" {line}")
            }
            _ => facts.push(line.to_owned()),
        }
    }
    facts.iter().map(|fact| one_line(fact)).collect()
}

fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

fn plain(html: &str) -> String {
    one_line(&without_tags(html))
}

fn without_tags(html: &str) -> String {
    let spaced = html.replace("<div", " <div").replace("</div>", " ");
    let shown = between(&spaced, "<summary", "</summary>")
        .fold(spaced.clone(), |text, fold| text.replace(&format!("<summary{fold}"), ""));
    let text: String =
        shown.split('<').map(|part| part.split_once('>').map_or(part, |split| split.1)).collect();
    [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&quot;", "\""), ("&amp;", "&"), ("ⓘ", "")]
        .iter()
        .fold(text, |text, (entity, character)| text.replace(entity, character))
}

fn one_line(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    line.replace("( ", "(").replace(", )", ")").trim_end_matches(',').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_variant_of_an_enum_is_a_fact_of_its_own() {
        let declaration =
            "pub enum E {\n    A,\n    #[non_exhaustive] B {\n        x: u8,\n    },\n}";
        assert_eq!(lines(declaration), ["pub enum E {", "A", "#[non_exhaustive] B { x: u8, }"]);
    }

    #[test]
    fn values_and_layouts_are_left_out() {
        assert_eq!(portable("pub const MAX: f64 = 13f64"), "pub const MAX: f64");
        assert_eq!(portable("#[repr(C, align(64))] pub struct S"), "pub struct S");
        let function = "pub const fn f() -> impl Iterator<Item = u8>";
        assert_eq!(portable(function), function);
    }

    #[test]
    fn private_fields_may_gain_names() {
        let named = "pub struct S { /* private fields */ }";
        assert_eq!(portable("pub struct S(/* private fields */);"), named);
    }

    #[test]
    fn an_item_belongs_to_the_crate_of_its_source() {
        let page = "<span class=\"sub-heading\"><a href=\"../src/prng/seed.rs.html\"></a></span>";
        assert!(is_own(page, "prng::compat") && !is_own(page, "gauss"));
    }
}
