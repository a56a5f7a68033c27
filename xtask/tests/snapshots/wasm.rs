//! WebAssembly has no files and no output, so `wasm.mjs` reads the snapshots and reports.

#![allow(unsafe_code)]

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The host only reads the two texts, and checks their bounds.
    safe fn snapshot(name: *const u8, name_length: usize, text: *const u8, text_length: usize);
    safe fn panicked(message: *const u8, length: usize);
}

pub(crate) fn compare(name: &str, text: &str) {
    snapshot(name.as_ptr(), name.len(), text.as_ptr(), text.len());
}

/// The host calls this before `main`.
#[unsafe(no_mangle)]
extern "C" fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
}
