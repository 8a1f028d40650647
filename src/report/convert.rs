//! The same report with the other form of its graphs.

use super::types::{FileReport, Report};

impl<G> Report<G> {
    /// Each graph is dropped as soon as it is converted.
    pub(crate) fn converted<Other: for<'g> From<&'g G>>(self) -> Report<Other> {
        let Self { format, verdict, decision, headline, reasons, profile, causes, files, package, structure } = self;
        let files = files.into_iter().map(FileReport::converted).collect();
        Report { format, verdict, decision, headline, reasons, profile, causes, files, package, structure }
    }
}

impl<G> FileReport<G> {
    fn converted<Other: for<'g> From<&'g G>>(self) -> FileReport<Other> {
        FileReport {
            path: self.path,
            format: self.format,
            verdict: self.verdict,
            decision: self.decision,
            instances: self.instances,
            lost: self.lost,
            encoding: self.encoding,
            header: self.header,
            schema: self.schema,
            checks: self.checks,
            findings: self.findings,
            graph: Other::from(&self.graph),
            external_files: self.external_files,
            length_units: self.length_units,
        }
    }
}
