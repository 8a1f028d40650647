//! What the page asks about a checked file, beyond the report: source rows, one instance, a search.
//! One file is in memory at a time.

mod inspect;
mod late;
mod source;
mod xml;

use foldhash::HashMap;
use serde::Serialize;

use crate::check::{Checked, Options, ParsedFile, Profile, check_for_viewer, grading, parse_file};
use crate::finding::Id;
use crate::input::Unpacker;
use crate::report::{Report, Verdict};
use crate::schema::Model;
use crate::sorting::Order;
#[cfg(test)]
pub use inspect::{Attribute, Piece, User};
pub use inspect::{Inspection, Users};
pub use source::Source;
#[cfg(test)]
pub use source::SourceRow;

pub struct Viewer {
    checked: Checked,
    /// Of the open file, once the page has asked for any.
    rows: Option<source::Rows>,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EntityCount {
    pub entity: String,
    pub count: usize,
}

impl Viewer {
    pub fn check(inputs: &[crate::Input], options: Options<'_>) -> Self {
        Self { checked: check_for_viewer(inputs, &options), rows: None }
    }

    pub fn report(&self) -> &Report {
        &self.checked.report
    }

    pub fn grade(&mut self, profile: Option<&Profile>) {
        grading::grade(&mut self.checked.report, profile);
    }

    /// The bytes of any file of the delivery, also out of an archive.
    pub fn content(&self, path: &str) -> Result<Vec<u8>, String> {
        let origin = self.checked.origins.get(path).ok_or("This file is not in the delivery.")?;
        Unpacker::default().read(origin, &mut |_, _| {}).map_err(|problem| problem.wording.message)
    }

    pub fn path_for_late_file(&self, name: &str) -> String {
        late::path_for(self.report(), name)
    }

    pub fn model(&mut self, path: &str) -> Result<&ParsedFile, String> {
        open(&mut self.checked, &mut self.rows, path)
    }

    pub fn source(&mut self, path: &str) -> Result<Source<'_>, String> {
        let text = open(&mut self.checked, &mut self.rows, path)?.text();
        Ok(Source { text, rows: self.rows.get_or_insert_with(|| source::Rows::new(text)) })
    }
}

/// Reads the file again, unless it is the one in memory.
fn open<'c>(checked: &'c mut Checked, rows: &mut Option<source::Rows>, path: &str) -> Result<&'c ParsedFile, String> {
    let open = match checked.open.take().filter(|(open, _)| open == path) {
        Some(open) => open,
        None => {
            *rows = None;
            (path.to_owned(), read_again(checked, path)?)
        }
    };
    Ok(&checked.open.insert(open).1)
}

fn read_again(checked: &Checked, path: &str) -> Result<ParsedFile, String> {
    let was_read = checked.report.files.iter().any(|file| file.path == path && file.verdict != Verdict::Unreadable);
    let origin = checked.origins.get(path).filter(|_| was_read);
    let origin = origin.ok_or("This file could not be read, so there is nothing to show.")?;
    let bytes = Unpacker::default().read(origin, &mut |_, _| {});
    bytes.and_then(|bytes| parse_file(bytes, &checked.settings)).map_err(|problem| problem.wording.message)
}

impl ParsedFile {
    fn text(&self) -> &[u8] {
        match self {
            Self::Part21(model) => &model.text,
            Self::Xml(tree) => tree.text.as_bytes(),
        }
    }

    pub fn inspect(&self, id: Id) -> Option<Inspection> {
        match self {
            Self::Part21(model) => model.inspect(id),
            Self::Xml(tree) => xml::inspect(tree, id),
        }
    }

    pub fn users(&self, id: Id) -> Users {
        match self {
            Self::Part21(model) => model.users(id),
            Self::Xml(tree) => xml::users(tree, id),
        }
    }

    pub fn element_with_uid(&self, uid: &str) -> Option<Id> {
        match self {
            Self::Part21(_) => None,
            Self::Xml(tree) => xml::element_with_uid(tree, uid),
        }
    }

    /// The commonest first.
    pub fn entity_counts(&self) -> Vec<EntityCount> {
        let mut counts = match self {
            Self::Part21(model) => model.entity_counts(),
            Self::Xml(tree) => xml::entity_counts(tree),
        };
        counts.order_by(|one, other| other.count.cmp(&one.count).then(one.entity.cmp(&other.entity)));
        counts
    }
}

impl Model {
    fn entity_counts(&self) -> Vec<EntityCount> {
        let mut counts: HashMap<String, usize> = HashMap::default();
        for (form, shape) in self.index().forms.iter().zip(&self.shapes).filter(|(form, _)| form.is_kept()) {
            *counts.entry(shape.entity_name(form)).or_default() += form.count;
        }
        counts.into_iter().map(|(entity, count)| EntityCount { entity, count }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Input;
    use crate::finding::Decision;

    fn viewer(files: &[(&str, String)]) -> Viewer {
        let inputs: Vec<Input> = files.iter().map(|(path, text)| Input::new(path, text.clone().into_bytes())).collect();
        Viewer::check(&inputs, Options::default())
    }

    fn file(data: &str) -> String {
        format!("ISO-10303-21;HEADER;FILE_SCHEMA(('PDM_SCHEMA'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
    }

    #[test]
    fn a_file_of_a_package_is_opened_again_when_asked_for() {
        let context = |name| file(&format!("#1=APPLICATION_CONTEXT('{name}');#2=PRODUCT_CONTEXT('',#1,'');"));
        let mut viewer = viewer(&[("a.stp", context(r"\X\C4")), ("b.stp", context("b"))]);
        assert_eq!(viewer.report().files.len(), 2);
        for (path, text) in [("b.stp", "'b'"), ("a.stp", "'Ä'")] {
            let model = viewer.model(path).unwrap();
            let attribute = &model.inspect(Id(1)).unwrap().attributes[0];
            assert_eq!((attribute.name.as_str(), attribute.value[0].text.as_str()), ("application", text));
            assert_eq!(model.users(Id(1)).first[0].attribute, "frame_of_reference");
            assert_eq!(model.entity_counts()[0], EntityCount { entity: "application_context".into(), count: 1 });
        }
    }

    #[test]
    fn a_late_file_goes_where_it_is_wanted_or_replaces_a_damaged_one() {
        let input = |path, text: &str| Input::new(path, text.as_bytes().to_vec()).in_folder();
        let shaft = input("parts/shaft.stp", include_str!("../../samples/gearbox/parts/shaft.stp"));
        let empty = input("drawings/shaft-rev-b.svg", "");
        for mut inputs in [vec![shaft.clone()], vec![shaft, empty]] {
            let before = Viewer::check(&inputs, Options::default());
            assert_eq!(before.report().decision, Decision::Reject);
            assert_eq!(before.path_for_late_file("other.txt"), "other.txt");
            let path = before.path_for_late_file("shaft-rev-b.svg");
            assert_eq!(path, "drawings/shaft-rev-b.svg");

            inputs.push(Input { is_late: true, ..Input::new(&path, b"<svg/>".to_vec()) });
            let after = Viewer::check(&inputs, Options::default());
            assert_eq!(after.report().decision, Decision::Accept);
            assert_eq!(after.content(&path).unwrap(), b"<svg/>");
        }
    }

    #[test]
    fn a_report_is_graded_again_without_a_new_check() {
        let mut viewer = viewer(&[("valve.stp", include_str!("../../samples/valve.stp").into())]);
        let before = viewer.report().clone();
        let terms = b"format = 1\n[[finding]]\ncode = 'files-not-checked'\nimpact = 'harmless'";
        viewer.grade(Some(&Profile::parse("p.toml", terms).unwrap()));
        assert_eq!(viewer.report().decision, Decision::Accept);
        viewer.grade(None);
        assert_eq!(*viewer.report(), before);
    }

    #[test]
    fn one_long_line_becomes_many_rows_that_hold_all_of_it() {
        let text = file(&(1..2000).map(|n| format!("#{n}=APPLICATION_CONTEXT('Größe {n}');")).collect::<String>());
        let mut viewer = viewer(&[("a.stp", text.clone())]);
        let source = viewer.source("a.stp").unwrap();
        let rows = source.rows(0, source.row_count());
        assert_eq!(rows.iter().map(|row| row.text.as_str()).collect::<String>(), text);

        let found = source.search("GRößE 1500'", 0, false).unwrap();
        assert_eq!(rows[found].text, "#1500=APPLICATION_CONTEXT('Größe 1500');");
        assert_eq!(source.row_at(1, rows[found].column + 5), found);
        assert_eq!(source.search("größe 1500'", 10, true), Some(found), "a search wraps around");
        assert_eq!(source.search("absent", 0, false), None);
    }
}
