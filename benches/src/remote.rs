//! Peers that run in another process and time themselves.
//!
//! A request is one line of JSON, `[job, repeats]`. The answer is one line: the seconds taken, or
//! `null` if the peer is not installed.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub(crate) struct Remote(RefCell<(Child, BufReader<ChildStdout>)>);

impl Remote {
    pub(crate) fn python() -> Option<Self> {
        let mut command = Command::new("python3");
        command.args(["-c", include_str!("../peers.py")]);
        for variable in ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"] {
            command.env(variable, "1");
        }
        // Where these are set, they hold OpenBLAS to an older, slower kernel.
        Self::start(command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE"))
    }

    /// The program in `native/`, which `cargo xtask bench` builds and names in `variable`.
    pub(crate) fn native(variable: &str) -> Option<Self> {
        Self::start(&mut Command::new(std::env::var_os(variable)?))
    }

    fn start(command: &mut Command) -> Option<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        let answers = BufReader::new(child.stdout.take()?);
        Some(Self(RefCell::new((child, answers))))
    }

    pub(crate) fn time(&self, job: &[String], repeats: u64) -> Option<f64> {
        let (child, answers) = &mut *self.0.borrow_mut();
        let request = format!("{}\n", serde_json::json!([job, repeats]));
        child.stdin.as_mut()?.write_all(request.as_bytes()).expect("the peer's process has ended");
        let mut answer = String::new();
        answers.read_line(&mut answer).expect("the peer's process has ended");
        serde_json::from_str(&answer).unwrap_or_else(|_| panic!("the peer failed on {job:?}"))
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        // Waiting closes the peer's input, which ends it. Its status no longer matters.
        let _ = self.0.get_mut().0.wait();
    }
}
