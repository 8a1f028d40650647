//! Reads a file and checks each instance against its entity in the same pass.

mod combination;
mod count;
mod describe;
mod references;
mod repeats;
mod settle;
mod unknown;
mod value;

use std::hash::Hash;
use std::sync::Arc;

use foldhash::HashMap;

use super::model::Damage;
use super::shape::Shape;
use super::{Choice, Dictionary, Model, Offer, builtin};
use crate::finding::{Code, Findings, Id, Layer, Severity, Spot, Wording, codes, say};
use crate::part21::{Form, FormId, Instance, Key, Reader, Record, Status};
use crate::text::position::Lines;
use crate::text::wording::clipped;
use references::References;
use value::{TypedValues, ValueCheck};

const PROGRESS_STEP: usize = 4 << 20;
const BATCH: usize = 512;
const COUNTED_AHEAD: usize = 64 << 10;

/// `progress` hears how many bytes are read.
pub fn read(
    text: Vec<u8>,
    has_raw_text: bool,
    offers: &[Offer],
    findings: &mut Findings,
    progress: &mut dyn FnMut(usize),
) -> Model {
    let mut reader = Reader::new(&text, has_raw_text, findings);
    let header_records = reader.header_records();
    check_header(&header_records, reader.findings);
    let choice = Choice::new(reader.exchange.header.as_ref(), offers, reader.findings);
    if let Some(identifier) = choice.as_ref().and_then(|choice| choice.identifier.as_ref()) {
        reader.check_against(identifier);
    }

    let mut checker = Checker::new(choice.as_ref().map(|choice| &choice.dictionary), Tone::of(choice.as_ref()));
    let mut next_progress = PROGRESS_STEP;
    let mut lines = Lines::new(text.len());
    while checker.batch(&mut reader) {
        // Counting runs through the text fast, and so brings the next batch into the processor's cache.
        lines.count_up_to(&text, reader.offset() + COUNTED_AHEAD);
        if checker.references.is_due() {
            checker.resolve_references(&text, &reader.exchange, false, reader.findings);
        }
        if reader.offset() >= next_progress {
            progress(reader.offset());
            next_progress = reader.offset() + PROGRESS_STEP;
        }
    }
    lines.count_up_to(&text, text.len());
    let exchange = reader.finish();
    checker.add_shapes(&exchange.index.forms);
    checker.resolve_references(&text, &exchange, true, findings);
    checker.name_unknown_entities(&exchange.index.forms, findings);
    let damage = Damage { miscounted: checker.miscounted, stray_links: checker.references.stray_links };
    Model::new(text, lines, exchange, choice, checker.shapes, damage)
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
            checker.instance(record, &Instance { key: Key(0), name: Id(0), form }, &forms, findings);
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
            findings.add(code, (code.name, cause), spot.without_instance(), wording);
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
    /// For each form, whether it is known and has no fault.
    is_usual: Vec<bool>,
    references: References,
    typed_values: TypedValues,
    miscounted: Vec<Key>,
}

impl Checker {
    fn new(dictionary: Option<&Arc<Dictionary>>, tone: Tone) -> Self {
        let (shapes, form_faults, is_usual, references, miscounted) = Default::default();
        Self {
            dictionary: dictionary.cloned(),
            tone,
            shapes,
            form_faults,
            is_usual,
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
            let faults = match &self.dictionary {
                Some(_) if shape.is_known => combination::faults(&shape, form),
                Some(dictionary) => unknown::faults(dictionary, form),
                None => Vec::new(),
            };
            self.is_usual.push(shape.is_known && faults.is_empty());
            self.form_faults.push(faults);
            self.shapes.push(shape);
        }
    }

    /// Gives whether more may follow. A WebAssembly engine switches to optimized code only between
    /// calls, so the whole file must not be one loop.
    #[inline(never)]
    fn batch(&mut self, reader: &mut Reader<'_, '_>) -> bool {
        for _ in 0..BATCH {
            match &reader.next_statement() {
                Some(instance) => {
                    self.instance(&reader.record, instance, &reader.exchange.index.forms, reader.findings)
                }
                None => return !reader.is_done(),
            }
        }
        true
    }

    #[inline(always)]
    fn instance(&mut self, record: &Record<'_>, instance: &Instance, forms: &[Form], findings: &mut Findings) {
        let form = instance.form.0 as usize;
        if self.is_usual.get(form) != Some(&true) && !self.unusual_form(record, instance, forms, findings) {
            return;
        }
        let Self { shapes, tone, references, typed_values, miscounted, .. } = self;
        let shape = &shapes[form];
        let (text, tone, slot) = (record.text, *tone, 0);
        let mut check = ValueCheck { text, shape, instance, tone, references, typed_values, findings, slot };
        for (number, part) in record.parts.iter().enumerate() {
            let slots = shape.layout.parts[number].clone();
            if part.count == slots.len() {
                check.parameters(&record.tokens()[part.list + 1..], slots);
            } else {
                miscounted.push(instance.key);
                check.miscounted(record, number);
            }
        }
    }

    /// For a form that is new, unknown or at fault. Gives whether the values can be checked.
    #[inline(never)]
    fn unusual_form(
        &mut self,
        record: &Record<'_>,
        instance: &Instance,
        forms: &[Form],
        findings: &mut Findings,
    ) -> bool {
        let form = instance.form.0 as usize;
        if form >= self.shapes.len() {
            self.add_shapes(forms);
        }
        if !self.form_faults[form].is_empty() {
            self.report_form_faults(record, instance, &forms[form], findings);
        }
        if !self.shapes[form].is_known {
            self.references.note_untyped(record.tokens(), instance.key);
        }
        self.shapes[form].is_known
    }

    #[cold]
    #[inline(never)]
    fn report_form_faults(&self, record: &Record<'_>, instance: &Instance, form: &Form, findings: &mut Findings) {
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
