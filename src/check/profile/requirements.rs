//! The section [require] of a profile: what a receiver wants beyond the standards.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::finding::{Finding, codes, say};
use crate::guide;
use crate::part21::schema_name;
use crate::report::{FileReport, Verdict};
use crate::schema::builtin_title;
use crate::structure::{Arrival, DeliveredFile, Part, Structure, states_version};
use crate::text::wording::{listed, quoted};
use crate::xml::Edition;

#[derive(Default)]
pub struct Requirements {
    /// Each file has one of them.
    pub schemas: Vec<String>,
    /// Each shape uses one of them.
    pub length_units: Vec<String>,
    pub version: bool,
    /// Each part with no components has a file with each of these extensions.
    pub leaf_files: Vec<String>,
}

fn unmet(subject: &str, count: usize, message: String, help: String) -> Finding {
    Finding { count, ..Finding::once(&codes::REQUIREMENT, say(message, help).subject(subject), None) }
}

impl Requirements {
    /// Adds a finding for each unmet requirement to the file that it is about.
    pub fn check(&self, files: &mut [FileReport], structure: &Structure) {
        for file in files.iter_mut().filter(|file| file.verdict != Verdict::Unreadable) {
            let found = [self.check_schema(file), self.check_units(file)];
            file.findings.extend(found.into_iter().flatten());
        }
        if self.version {
            let parts = structure.parts.iter().filter(|part| !states_version(&part.version));
            report_parts(files, parts, |names, count| {
                let message = format!("The profile requires a version for every part, but none is stated for {names}.");
                unmet("version", count, message, "Export the parts with their versions.".into())
            });
        }
        let assemblies: HashSet<usize> = structure.uses.iter().map(|part_use| part_use.parent).collect();
        for extension in &self.leaf_files {
            let ending = format!(".{extension}");
            let fits =
                |file: &DeliveredFile| file.arrival == Arrival::Arrived && file.path.to_lowercase().ends_with(&ending);
            let has_file: Vec<bool> =
                structure.documents.iter().map(|document| document.files.iter().any(fits)).collect();
            let is_met =
                |part: &Part| part.model.iter().any(fits) || part.documents.iter().any(|it| has_file[it.document]);
            let leaves = structure.parts.iter().enumerate().filter(|(number, _)| !assemblies.contains(number));
            report_parts(files, leaves.map(|(_, part)| part).filter(|part| !is_met(part)), |names, count| {
                unmet(
                    "leaf-files",
                    count,
                    format!(
                        "The profile requires a {ending} file for every part with no components, but none was given for {names}."
                    ),
                    format!(
                        "Send a {ending} file for each such part, with a document reference from the part to the file."
                    ),
                )
            });
        }
    }

    fn check_schema(&self, file: &FileReport) -> Option<Finding> {
        // A built-in schema is known by its title too, such as 'AP242 edition 2'.
        let names = |identifier: &String| {
            let title = builtin_title(identifier).map(str::to_owned);
            let title = title.or_else(|| Some(Edition::of_namespace(identifier)?.title));
            title.into_iter().chain([schema_name(identifier)])
        };
        let found: Vec<String> = file.schema.declared.iter().flat_map(names).collect();
        if self.schemas.is_empty()
            || self.schemas.iter().any(|wanted| found.iter().any(|name| starts_with_words(name, wanted)))
        {
            return None;
        }
        let wanted = listed(&self.schemas, "or", self.schemas.len());
        let found = found.first().map_or("names no schema".into(), |name| format!("is {}", quoted(name)));
        Some(unmet(
            "schemas",
            1,
            format!("The profile requires {wanted}, but the file {found}."),
            format!("Export it as {wanted}."),
        ))
    }

    fn check_units(&self, file: &FileReport) -> Option<Finding> {
        let mut others: Vec<&str> =
            file.length_units.iter().filter(|unit| !self.length_units.contains(unit)).map(String::as_str).collect();
        if file.has_finding(&guide::UNIT_MISSING_CODE) {
            others.push("no unit");
        }
        if self.length_units.is_empty() || others.is_empty() {
            return None;
        }
        let wanted = listed(&self.length_units, "or", self.length_units.len());
        let message =
            format!("The profile requires lengths in {wanted}, but the file uses {}.", listed(&others, "and", 3));
        Some(unmet("length-unit", 1, message, format!("Export it with the length unit {wanted}.")))
    }
}

/// 'AP242' fits 'AP242 edition 2' and 'AP242_MANAGED_…', but 'IFC4' does not fit 'IFC4X3'.
fn starts_with_words(name: &str, start: &str) -> bool {
    let name = name.to_lowercase();
    name.strip_prefix(&start.to_lowercase()).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '_']))
}

/// One finding for each file that defines any of the parts. `finding` is given their names and their number.
fn report_parts<'s>(
    files: &mut [FileReport],
    parts: impl Iterator<Item = &'s Part>,
    finding: impl Fn(String, usize) -> Finding,
) {
    let mut by_file: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for part in parts {
        by_file.entry(&part.file).or_default().push(quoted(&part.id));
    }
    for file in files {
        if let Some(names) = by_file.get(file.path.as_str()) {
            file.findings.push(finding(listed(names, "and", 5), names.len()));
        }
    }
}
