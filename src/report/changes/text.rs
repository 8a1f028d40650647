//! A sentence for each change, under headings. The result is last, where a terminal leaves it in view.

use std::io;

use crate::compare::Comparison;
use crate::text::wording::printable;

pub fn write_text(comparison: &Comparison, mut output: impl io::Write) -> io::Result<()> {
    let changes = |unversioned: bool| {
        comparison.changes.iter().filter(|it| it.unversioned == unversioned).map(|it| &it.message).collect::<Vec<_>>()
    };
    let sections = [
        ("Changed without a new version", changes(true)),
        ("Changed", changes(false)),
        ("Not compared", comparison.not_compared.iter().map(|item| &item.message).collect()),
        ("Unsure matches", comparison.unsure.iter().map(|unsure| &unsure.message).collect()),
    ];
    for (heading, messages) in sections.into_iter().filter(|(_, messages)| !messages.is_empty()) {
        writeln!(output, "{heading}")?;
        for message in messages {
            writeln!(output, "  {}", printable(message))?;
        }
        writeln!(output)?;
    }
    writeln!(output, "{}", comparison.headline)
}
