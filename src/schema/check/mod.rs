//! Reads a file and checks each instance against its entity in the same pass.

mod combination;
mod describe;
mod references;
mod unknown;
mod value;

use std::hash::Hash;
use std::sync::Arc;

use foldhash::HashMap;

use super::model::Damage;
use super::shape::Shape;
use super::{Choice, Dictionary, Model, Offer, builtin};
use crate::finding::{Code, Findings, Id, Layer, Severity, Spot, Wording, codes, say};
use crate::part21::{self, Form, FormId, Instance, Key, Kind, Reader, Record, Status, Value};
use crate::wording::{clipped, counted};
use references::References;
use value::{TypedValues, ValueCheck};

const PROGRESS_STEP: usize = 4 << 20;
const BATCH: usize = 1024;

/// `progress` hears how many bytes are read.
pub fn read(
    text: String,
    has_raw_text: bool,
    offers: &[Offer],
    findings: &mut Findings,
    progress: &mut dyn FnMut(usize),
) -> Model {
    let mut reader = Reader::new(text.as_bytes(), has_raw_text, findings);
    let header_records = reader.header_records();
    check_header(&header_records, reader.findings);
    let choice = Choice::new(reader.exchange.header.as_ref(), offers, reader.findings);
    if let Some(identifier) = choice.as_ref().and_then(|choice| choice.identifier.as_ref()) {
        reader.check_against(identifier);
    }

    let mut checker = Checker::new(choice.as_ref().map(|choice| &choice.dictionary), Tone::of(choice.as_ref()));
    let mut next_progress = PROGRESS_STEP;
    while checker.batch(&mut reader) {
        if checker.references.is_due() {
            checker.resolve_references(text.as_bytes(), &reader.exchange, false, reader.findings);
        }
        if reader.offset() >= next_progress {
            progress(reader.offset());
            next_progress = reader.offset() + PROGRESS_STEP;
        }
    }
    let exchange = reader.finish();
    checker.add_shapes(&exchange.index.forms);
    checker.resolve_references(text.as_bytes(), &exchange, true, findings);
    checker.name_unknown_entities(&exchange.index.forms, findings);
    let damage = Damage { miscounted: checker.miscounted, stray_links: checker.references.stray_links };
    Model::new(text, exchange, choice, checker.shapes, damage)
}

fn check_header(records: &[Record<'_>], findings: &mut Findings) {
    let dictionary = builtin::HEADER.dictionary();
    let mut checker = Checker::new(Some(dictionary), Tone::Header);
    let mut forms = Vec::new();
    for record in records {
        let keyword = String::from_utf8_lossy(&record.keyword(&record.parts[0])).into_owned();
        if dictionary.entity_named(&keyword.to_lowercase()).is_some() {
            let known = forms.iter().position(|form: &Form| form.keywords[0] == keyword);
            let form = FormId(known.unwrap_or(forms.len()) as u32);
            forms.extend(known.is_none().then(|| Form {
                keywords: vec![keyword],
                is_complex: false,
                status: Status::Kept,
                count: 1,
            }));
            checker.instance(record, Instance { key: Key(0), name: Id(0), form }, &forms, findings);
        } else if !keyword.starts_with('!') {
            findings.add(&codes::HEADER_ENTITY, &keyword, Spot::at(record.parts[0].offset), || {
                let help = format!("Remove it, or mark it as user-defined: !{}.", clipped(&keyword));
                say(format!("{} is no header entity of ISO 10303-21.", clipped(&keyword)), help)
            });
        }
    }
}

/// How gravely a fault is reported.
#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Strict,
    /// FILE_SCHEMA names a second schema, which may have the entities that the first lacks.
    SecondSchema,
    Draft,
    Header,
}

impl Tone {
    fn of(choice: Option<&Choice>) -> Self {
        match choice {
            Some(Choice { is_for_draft: true, .. }) => Self::Draft,
            Some(Choice { has_second_schema: true, .. }) => Self::SecondSchema,
            _ => Self::Strict,
        }
    }

    #[cold]
    #[inline(never)]
    fn report(self, findings: &mut Findings, code: &Code, cause: impl Hash, spot: Spot, wording: &dyn Fn() -> Wording) {
        let is_softened = self == Self::Draft || self == Self::SecondSchema && code.name == codes::UNKNOWN_ENTITY.name;
        if self == Self::Header {
            let code = if code.layer == Layer::Schema { &codes::HEADER_ATTRIBUTE } else { code };
            findings.add(code, (code.name, cause), Spot { instance: None, ..spot }, wording);
        } else if is_softened && code.layer == Layer::Schema && code.severity == Severity::Error {
            findings.add(code, cause, spot, || wording().severity(Severity::Warning));
        } else {
            findings.add(code, cause, spot, wording);
        }
    }
}

/// A fault of every instance of a form, found once.
enum FormFault {
    Entities { code: &'static Code, part: usize, wording: Wording },
    Unknown { part: usize, has_neighbour: bool },
}

struct Checker {
    dictionary: Option<Arc<Dictionary>>,
    tone: Tone,
    shapes: Vec<Shape>,
    form_faults: Vec<Vec<FormFault>>,
    references: References,
    typed_values: TypedValues,
    miscounted: Vec<Key>,
}

impl Checker {
    fn new(dictionary: Option<&Arc<Dictionary>>, tone: Tone) -> Self {
        let (shapes, form_faults, references, miscounted) = Default::default();
        Self {
            dictionary: dictionary.cloned(),
            tone,
            shapes,
            form_faults,
            references,
            typed_values: HashMap::default(),
            miscounted,
        }
    }

    #[cold]
    #[inline(never)]
    fn add_shapes(&mut self, forms: &[Form]) {
        for form in &forms[self.shapes.len()..] {
            let shape = Shape::new(form, self.dictionary.as_ref());
            self.form_faults.push(match &self.dictionary {
                Some(_) if shape.is_known => combination::faults(&shape, form),
                Some(dictionary) => unknown::faults(dictionary, form),
                None => Vec::new(),
            });
            self.shapes.push(shape);
        }
    }

    /// Gives whether more may follow. A WebAssembly engine switches to optimized code only between
    /// calls, so the whole file must not be one loop.
    #[inline(never)]
    fn batch(&mut self, reader: &mut Reader<'_, '_>) -> bool {
        for _ in 0..BATCH {
            let Some(instance) = reader.next_instance() else { return false };
            self.instance(&reader.record, instance, &reader.exchange.index.forms, reader.findings);
        }
        true
    }

    #[inline(always)]
    fn instance(&mut self, record: &Record<'_>, instance: Instance, forms: &[Form], findings: &mut Findings) {
        let form = instance.form.0 as usize;
        if form >= self.shapes.len() {
            self.add_shapes(forms);
        }
        if !self.form_faults[form].is_empty() {
            self.report_form_faults(record, instance, &forms[form], findings);
        }
        let shape = &self.shapes[form];
        if !shape.is_known {
            return record.values().for_each(|value| self.references.note_untyped(value, instance.key));
        }
        let mut check =
            ValueCheck::new(shape, instance, self.tone, &mut self.references, &mut self.typed_values, findings);
        for (number, (part, slots)) in record.parts.iter().zip(&shape.layout.parts).enumerate() {
            if part.count == slots.len() {
                for (position, value) in record.parameters(part).enumerate() {
                    check.attribute(value, slots.start + position, &shape.layout.slots[slots.start + position]);
                }
            } else {
                self.miscounted.push(instance.key);
                record.parameters(part).for_each(|value| check.skim(value));
                slots.clone().for_each(|slot| check.note_stray_link(slot));
                miscount(record, number, shape, instance, self.tone, check.findings);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn report_form_faults(&self, record: &Record<'_>, instance: Instance, form: &Form, findings: &mut Findings) {
        let spot = |part: usize| Spot::within(record.parts[part].offset, instance.name);
        for fault in &self.form_faults[instance.form.0 as usize] {
            match (fault, &self.dictionary) {
                (FormFault::Entities { code, part, wording }, _) => {
                    self.tone.report(findings, code, &wording.message, spot(*part), &|| wording.clone());
                }
                (&FormFault::Unknown { part, has_neighbour }, Some(dictionary)) => {
                    // Entities from a neighbouring schema have one cause: the file declares the wrong one.
                    let keyword = &form.keywords[part];
                    let cause = (!has_neighbour).then_some(keyword);
                    let wording = || unknown::wording(dictionary, &[keyword], self.tone);
                    self.tone.report(findings, &codes::UNKNOWN_ENTITY, cause, spot(part), &wording);
                }
                _ => {}
            }
        }
    }

    fn name_unknown_entities(&self, forms: &[Form], findings: &mut Findings) {
        let Some(dictionary) = &self.dictionary else { return };
        let mut keywords: Vec<&String> = Vec::new();
        for form in forms.iter().filter(|form| form.status == Status::Kept) {
            keywords.extend(form.keywords.iter().filter(|keyword| unknown::is_in_neighbour_only(dictionary, keyword)));
        }
        keywords.sort();
        keywords.dedup();
        if keywords.len() > 1 {
            let Wording { message, help, .. } = unknown::wording(dictionary, &keywords, self.tone);
            findings.reword(&codes::UNKNOWN_ENTITY, None::<&String>, message, help);
        }
    }
}

#[cold]
#[inline(never)]
fn miscount(
    record: &Record<'_>,
    number: usize,
    shape: &Shape,
    instance: Instance,
    tone: Tone,
    findings: &mut Findings,
) {
    let (part, slots) = (&record.parts[number], &shape.layout.slots[shape.layout.parts[number].clone()]);
    let filled = record.parameters(part).filter(|value| value.kind() != Kind::Blank).count();
    // A stray comma is reported as an empty parameter.
    if part.count > slots.len() && filled <= slots.len() {
        return;
    }
    let entity = shape.layout.written[number];
    let keyword = || entity.map_or(String::new(), |entity| shape.dictionary.keyword(entity));
    let count =
        || format!("{} has {} where {} due", keyword(), counted(part.count, "value"), describe::are(slots.len()));
    if let Some(offset) = record.parameters(part).find_map(part21::merged_strings).filter(|_| part.count < slots.len())
    {
        return tone.report(findings, &codes::TYPOGRAPHIC_QUOTES, entity, Spot::within(offset, instance.name), &|| {
            say(format!("Typographic quotes make one string of two, so {}.", count()), part21::CURLY_HELP)
        });
    }
    let offset = record.parameters(part).nth(slots.len()).map_or(part.offset, Value::offset);
    let cause = (entity, record.is_complex, part.count);
    tone.report(findings, &codes::ATTRIBUTE_COUNT, cause, Spot::within(offset, instance.name), &|| {
        let names: Vec<&str> =
            slots.iter().map(|slot| shape.dictionary.attribute(slot.attribute).name.as_str()).collect();
        let lacking = match names.get(part.count..) {
            Some([last]) => format!(" If the others are in place, {last} is missing."),
            _ => String::new(),
        };
        let own =
            if record.is_complex { " In a complex instance each entity has only its own attributes." } else { "" };
        say(
            format!("{}.", count()),
            format!("Write {}({}), as {} has it.{own}{lacking}", keyword(), names.join(", "), shape.dictionary.title),
        )
    });
}
