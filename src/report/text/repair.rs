//! A repair for a terminal: what was changed, and what is left.

use std::io::{self, Write};

use super::{cause, summary};
use crate::finding::Severity;
use crate::repair::Repair;
use crate::report::Report;
use crate::text::wording::{counted, grouped, listed, printable};
use crate::{ChangedLine, FileRepair};

/// `target` is where the copy was written. With none, it is a dry run, and the changed lines are shown.
pub fn write(repair: &Repair, target: Option<&str>, mut writer: impl Write) -> io::Result<()> {
    for file in &repair.files {
        if target.is_none() {
            file.lines.iter().try_for_each(|line| write_line(&file.path, line, &mut writer))?;
        }
        write_file(file, if target.is_some() { "fixed" } else { "would fix" }, &mut writer)?;
    }
    if !repair.omitted.is_empty() {
        let links = printable(&listed(&repair.omitted, "and", 10));
        writeln!(writer, "Links are not copied, unless their whole archive is: {links}\n")?;
    }

    let report = &repair.report;
    let left: Vec<_> = report.causes.iter().filter(|cause| cause.severity != Severity::Note).collect();
    if !left.is_empty() {
        writeln!(writer, "LEFT AFTER THE REPAIR (`steplens check` shows where)")?;
        left.iter().try_for_each(|cause| writeln!(writer, "  {}", cause::in_one_line(report, cause)))?;
        writeln!(writer)?;
    }
    let changed = repair.files.iter().filter(|file| !file.fixed.is_empty()).count();
    let faults = counted(repair.files.iter().flat_map(|file| &file.fixed).map(|fixed| fixed.count).sum(), "fault");
    let files = counted(changed, "file");
    match target.map(printable) {
        Some(target) if changed == 0 => writeln!(writer, "Nothing was fixed. Wrote an unchanged copy to {target}.")?,
        Some(target) => writeln!(writer, "Fixed {faults} in {files}. Wrote {target}.")?,
        None => writeln!(writer, "A repair would fix {faults} in {files}. Nothing was written.")?,
    }
    summary::conclusion(report).iter().try_for_each(|line| writeln!(writer, "{line}"))
}

fn write_line(path: &str, line: &ChangedLine, writer: &mut impl Write) -> io::Result<()> {
    // These two are fixed, and a terminal would not show them.
    let shown = |text: &str| printable(text).replace('\u{feff}', "<U+FEFF>").replace('\u{a0}', "<U+00A0>");
    writeln!(writer, "{}:{}: {}", printable(path), line.line, line.codes.join(", "))?;
    writeln!(writer, "- {}\n+ {}\n", shown(&line.before), shown(&line.after))
}

fn write_file(file: &FileRepair, verb: &str, writer: &mut impl Write) -> io::Result<()> {
    let path = printable(&file.path);
    if let Some(left) = &file.left {
        return writeln!(writer, "{path}: not changed. {}\n", printable(&left.message));
    }
    if file.fixed.is_empty() {
        return Ok(());
    }
    writeln!(writer, "{path}: {verb}")?;
    for fixed in &file.fixed {
        let times = if fixed.count > 1 { format!(" ({} times)", grouped(fixed.count as u64)) } else { String::new() };
        writeln!(writer, "  {}: {}{times}", fixed.code, printable(&fixed.message))?;
    }
    writeln!(writer)
}

/// For the text of a check: how many of its findings a repair would fix.
pub fn offer(report: &Report) -> Option<String> {
    let mut whole = 0;
    let mut in_part = 0;
    for cause in &report.causes {
        match cause.findings.iter().map(|&index| report.finding(index).1.fixable).sum::<usize>() {
            0 => {}
            fixable if fixable == cause.count => whole += 1,
            _ => in_part += 1,
        }
    }
    let what = match (whole, in_part) {
        (0, 0) => return None,
        (_, 0) => format!("{} can be fixed", counted(whole, "finding")),
        (0, _) => format!("{} can be fixed at some places", counted(in_part, "finding")),
        _ => format!("{} can be fixed, and {in_part} more at some places", counted(whole, "finding")),
    };
    Some(format!("{what}: `steplens fix PATH --output OUT` writes a repaired copy."))
}
