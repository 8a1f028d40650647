//! Turns the faults that a rule finds into findings.

use std::hash::Hash;

use foldhash::HashMap;

use crate::finding::{Code, Findings, Id, Spot, Wording};
use crate::graph::{Field, FileFormat, GraphSource, Statement};

/// One of a schema's own rules: its entity or global rule, and its label.
pub type SchemaRule = (&'static str, &'static str);

/// The faults that were reported here, so that a schema's own rule does not report them again.
#[derive(Default)]
pub struct Reported(HashMap<Id, Vec<SchemaRule>>);

impl Reported {
    pub fn contains(&self, owner: &str, label: &str, instance: Id) -> bool {
        self.0.get(&instance).is_some_and(|rules| rules.contains(&(owner, label)))
    }
}

pub struct Reporter<'r> {
    file: &'r dyn GraphSource,
    findings: &'r mut Findings,
    pub reported: Reported,
    /// No rule has had to leave a question open.
    pub is_whole: bool,
}

impl<'r> Reporter<'r> {
    pub fn new(file: &'r dyn GraphSource, findings: &'r mut Findings) -> Self {
        Self { file, findings, reported: Reported::default(), is_whole: true }
    }

    pub fn for_rule(&mut self, code: Code, source: &'static str, covers: &'static [SchemaRule]) -> Report<'_, 'r> {
        Report { reporter: self, code, source, covers }
    }
}

/// Where one rule reports.
pub struct Report<'a, 'r> {
    reporter: &'a mut Reporter<'r>,
    code: Code,
    source: &'static str,
    covers: &'static [SchemaRule],
}

impl Report<'_, '_> {
    /// Reports a fault in a field of a node or statement. Faults with the same `cause` become one finding.
    pub fn fail(&mut self, id: Id, field: Field, cause: impl Hash, wording: impl Fn() -> Wording) {
        self.fail_at(self.reporter.file.spot(id, field), cause, wording);
    }

    pub fn fail_at(&mut self, spot: Spot, cause: impl Hash, wording: impl Fn() -> Wording) {
        if let Some(instance) = spot.instance {
            if !self.is_readable(instance, Field::Whole) {
                return;
            }
            if !self.covers.is_empty() {
                self.reporter.reported.0.entry(instance).or_default().extend(self.covers);
            }
        }
        self.reporter.findings.add(&self.code, cause, spot, || {
            let mut wording = wording();
            wording.help = format!("{} Source: {}.", wording.help, self.source);
            wording
        });
    }

    /// For help that shows what to write.
    pub fn format(&self) -> FileFormat {
        self.reporter.file.format()
    }

    /// False if the field has a fault that another layer reports.
    pub fn is_readable(&self, id: Id, field: Field) -> bool {
        self.reporter.file.is_readable(id, field)
    }

    /// Whether a statement that the graph lacks is really not in the file.
    pub fn is_surely_without(&mut self, node: Id, statement: Statement) -> bool {
        self.is_sure_unless(self.reporter.file.may_have_lost(node, statement))
    }

    /// Whether the file was read to its end. If not, the layer counts as checked in part.
    pub fn is_sure(&mut self) -> bool {
        self.is_sure_unless(false)
    }

    /// Whether a rule may rely on the absence of a statement. If not, the layer counts as checked in part.
    pub fn is_sure_unless(&mut self, may_be_lost: bool) -> bool {
        let is_sure = !may_be_lost && !self.reporter.file.is_incomplete();
        self.reporter.is_whole &= is_sure;
        is_sure
    }
}
