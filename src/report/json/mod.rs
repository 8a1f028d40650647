//! The report as JSON. It is the same bytes that serde gives for the public types, but the graphs and the structure,
//! which are nearly all of a large report, are written directly. That takes about half the time.

mod buffer;
mod graph;
mod structure;

use std::io::{self, Write};

use super::{FileReport, Report};
use buffer::Buffer;

pub fn write(report: &Report, output: &mut dyn Write) -> io::Result<()> {
    let Report { format, verdict, decision, headline, reasons, profile, causes, files, package, structure } = report;
    let mut json = Buffer::new(output);
    json.raw(r#"{"format":"#).value(format)?;
    json.raw(r#","verdict":"#).value(verdict)?;
    json.raw(r#","decision":"#).value(decision)?;
    json.raw(r#","headline":"#).value(headline)?;
    json.raw(r#","reasons":"#).value(reasons)?;
    json.raw(r#","profile":"#).value(profile)?;
    json.raw(r#","causes":"#).value(causes)?;
    json.raw(r#","files":"#).array(files, write_file)?;
    json.raw(r#","package":"#).value(package)?;
    structure::write(structure, json.raw(r#","structure":"#))?;
    json.raw("}").flush()
}

fn write_file(file: &FileReport, json: &mut Buffer<'_>) -> io::Result<()> {
    json.raw(r#"{"path":"#).value(&file.path)?;
    json.raw(r#","format":"#).value(&file.format)?;
    json.raw(r#","verdict":"#).value(&file.verdict)?;
    json.raw(r#","decision":"#).value(&file.decision)?;
    json.raw(r#","instances":"#).value(&file.instances)?;
    json.raw(r#","lost":"#).value(&file.lost)?;
    json.raw(r#","encoding":"#).value(&file.encoding)?;
    json.raw(r#","header":"#).value(&file.header)?;
    json.raw(r#","schema":"#).value(&file.schema)?;
    json.raw(r#","checks":"#).value(&file.checks)?;
    json.raw(r#","findings":"#).value(&file.findings)?;
    graph::write(&file.graph, json.raw(r#","graph":"#))?;
    json.raw(r#","externalFiles":"#).value(&file.external_files)?;
    json.raw(r#","lengthUnits":"#).value(&file.length_units)?;
    json.raw("}");
    Ok(())
}
