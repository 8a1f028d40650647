//! Standard output.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

pub type Output = BufWriter<Box<dyn Write>>;

pub fn is_styled() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// A reader that stops early, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), String> {
    // Only anstream can show colours on an old Windows console.
    let stdout: Box<dyn Write> =
        if is_styled() && cfg!(windows) { Box::new(anstream::stdout().lock()) } else { unbuffered_stdout() };
    let mut output = BufWriter::with_capacity(1 << 16, stdout);
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    }
}

pub fn write_json(value: &impl Serialize, output: &mut Output) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    writeln!(output)
}

/// `io::stdout` searches all that it writes for line ends, which is a tenth of the work of writing JSON.
fn unbuffered_stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout().lock())
}
