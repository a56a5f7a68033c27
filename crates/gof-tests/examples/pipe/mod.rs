//! A generator's bytes into a pipe.

use prng::Rng;
use std::io::{self, ErrorKind, Write};

/// Writes until the reader closes the pipe, which is no error.
pub(crate) fn write_until_closed(rng: &mut dyn Rng, mut out: impl Write) -> io::Result<()> {
    let mut bytes = vec![0; 1 << 16];
    loop {
        rng.fill_bytes(&mut bytes);
        match out.write_all(&bytes) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            result => result?,
        }
    }
}
