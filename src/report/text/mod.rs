//! The report for a terminal: the findings by impact, what was checked, and last the decision.

mod cause;
mod coverage;
mod repair;
mod summary;

use std::io;

use annotate_snippets::Renderer;

use super::Report;
use crate::finding::Impact;
pub use repair::write as write_repair;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// A harmless cause takes one line, and long lists are cut.
    Brief,
    Full,
}

impl crate::Report {
    /// Writes the findings with their source lines, then a summary and the decision. It uses ANSI colours if `is_styled`.
    pub fn write_text(&self, writer: impl io::Write, is_styled: bool) -> io::Result<()> {
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        write(&self.clone().converted(), writer, &renderer, Detail::Brief)
    }
}

pub fn write(report: &Report, mut writer: impl io::Write, renderer: &Renderer, detail: Detail) -> io::Result<()> {
    for causes in report.causes.chunk_by(|one, other| one.impact == other.impact) {
        let impact = causes[0].impact;
        let is_folded = impact == Impact::Harmless && detail == Detail::Brief;
        let heading = match impact {
            Impact::Blocks => "BLOCKS USE",
            Impact::Review => "TO CHECK",
            Impact::Harmless if is_folded => "HARMLESS (--verbose shows where, and what to write)",
            Impact::Harmless => "HARMLESS",
        };
        writeln!(writer, "{heading}")?;
        for cause in causes {
            if is_folded {
                writeln!(writer, "  {}", cause::in_one_line(report, cause))?;
            } else {
                writeln!(writer, "{}\n", cause::in_full(report, cause, renderer, detail))?;
            }
        }
        if is_folded {
            writeln!(writer)?;
        }
    }
    for line in summary::contents(report, detail).into_iter().chain(coverage::gaps(report)).chain(repair::offer(report))
    {
        writeln!(writer, "{line}")?;
    }
    writeln!(writer)?;
    summary::conclusion(report).iter().try_for_each(|line| writeln!(writer, "{line}"))
}
