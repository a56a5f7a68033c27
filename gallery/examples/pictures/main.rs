//! Draws the pictures of the manual into `docs/pictures`, or into the folder given:
//!
//! ```sh
//! cargo run -p gallery --example pictures [FOLDER]
//! ```

mod brownian;
mod canvas;
mod counter;
mod ecdf;
mod envelope;
mod galton;
mod histogram;
mod pi;
mod randu;
mod sensitivity;

use std::path::{Path, PathBuf};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let manual = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/pictures");
    let folder = std::env::args_os().nth(1).map_or_else(manual, PathBuf::from);
    std::fs::create_dir_all(&folder)?;
    canvas::load_font()?;
    let pictures: [(&str, u32, canvas::Painter); 9] = [
        ("counter", 520, counter::draw),
        ("randu", 400, randu::draw),
        ("envelope", 440, envelope::draw),
        ("pi", 460, pi::draw),
        ("ecdf", 380, ecdf::draw),
        ("histogram", 380, histogram::draw),
        ("galton", 560, galton::draw),
        ("brownian", 360, brownian::draw),
        ("sensitivity", 380, sensitivity::draw),
    ];
    for (name, height, painter) in pictures {
        let path = folder.join(name).with_extension("png");
        canvas::save(&path, height, painter)?;
        println!("{}", path.display());
    }
    Ok(())
}
