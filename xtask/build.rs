//! Makes a module of each page of the manual, so that its code blocks run as doctests.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../docs\ncargo::rerun-if-changed=../README.md");
    let mut pages = vec![PathBuf::from("../README.md")];
    for entry in fs::read_dir("../docs")? {
        pages.push(entry?.path());
    }
    let mut modules = String::new();
    for page in pages.iter().filter(|path| path.extension().is_some_and(|end| end == "md")) {
        let name = page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let text = allow_question_marks(&fs::read_to_string(page)?);
        modules += &format!("#[doc = {text:?}] mod {} {{}}\n", name.replace('-', "_"));
    }
    Ok(fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("manual.rs"), modules)?)
}

/// Ends each Rust block that has no `main` with the `Ok` that its `?` needs. On a page that line
/// would show, as only rustdoc hides it.
fn allow_question_marks(page: &str) -> String {
    const OK: &str = "Ok::<(), Box<dyn std::error::Error>>(())";
    let parts = page.split("```").enumerate().map(|(index, part)| {
        let is_rust = index % 2 == 1 && part.starts_with("rust");
        if is_rust && !part.contains("fn main") && !part.contains("Ok::<(),") {
            let indent = part.rsplit('\n').next().unwrap_or_default();
            format!("{part}{OK}\n{indent}")
        } else {
            part.to_owned()
        }
    });
    parts.collect::<Vec<_>>().join("```")
}
