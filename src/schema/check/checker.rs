//! Checks each instance against its entity as it is read.

use std::sync::Arc;

use super::fault::{FormFault, Strictness};
use super::references::{Pass, References, Resolver};
use super::value::{TypedValues, ValueCheck};
use super::{combination, quirks, unknown};
use crate::finding::{Findings, Spot, codes};
use crate::part21::{Exchange, Form, Instance, Key, Kind, Reader, Record, Status};
use crate::schema::dictionary::Dictionary;
use crate::schema::shape::Shape;
use crate::schema::stored::{self, StoredRecords};

/// Instances for one call of [`Checker::batch`].
const BATCH: usize = 512;

pub struct Checker {
    dictionary: Option<Arc<Dictionary>>,
    strictness: Strictness,
    /// If the implementation level does not allow constants, the parser has reported them already.
    pub allows_constants: bool,
    /// The file uses a constant, and the dictionary has no list of them.
    pub has_unchecked_constant: bool,
    /// One for each form, as are the next three.
    pub shapes: Vec<Shape>,
    form_faults: Vec<Vec<FormFault>>,
    /// Whether the form is known and has no fault.
    is_usual: Vec<bool>,
    is_worth_storing: Vec<bool>,
    pub references: References,
    typed_values: TypedValues,
    pub miscounted: Vec<Key>,
}

impl Checker {
    pub fn new(dictionary: Option<&Arc<Dictionary>>, strictness: Strictness) -> Self {
        Self {
            dictionary: dictionary.cloned(),
            strictness,
            allows_constants: false,
            has_unchecked_constant: false,
            shapes: Vec::new(),
            form_faults: Vec::new(),
            is_usual: Vec::new(),
            is_worth_storing: Vec::new(),
            references: References::default(),
            typed_values: TypedValues::default(),
            miscounted: Vec::new(),
        }
    }

    pub fn resolve_references(&mut self, text: &[u8], exchange: &Exchange, pass: Pass, findings: &mut Findings) {
        self.add_shapes(&exchange.index.forms);
        let resolver = Resolver { text, exchange, shapes: &self.shapes, strictness: self.strictness };
        resolver.resolve(&mut self.references, pass, findings);
    }

    #[cold]
    fn add_shapes(&mut self, forms: &[Form]) {
        for form in &forms[self.shapes.len()..] {
            let shape = Shape::new(form, self.dictionary.as_ref());
            let faults = match &self.dictionary {
                Some(_) if shape.is_known => combination::faults(&shape, form),
                Some(dictionary) => unknown::faults(dictionary, form),
                None => Vec::new(),
            };
            self.is_usual.push(shape.is_known && faults.is_empty());
            self.is_worth_storing.push(stored::is_worth_storing(&shape));
            self.form_faults.push(faults);
            self.shapes.push(shape);
        }
    }

    /// Gives whether more may follow. A WebAssembly engine switches to optimized code only between
    /// calls, so the whole file must not be one loop.
    #[inline(never)]
    pub fn batch(&mut self, reader: &mut Reader<'_, '_>, mut stored: Option<&mut StoredRecords>) -> bool {
        for _ in 0..BATCH {
            match &reader.next_statement() {
                Some(instance) => {
                    self.instance(&reader.record, instance, &reader.exchange.index.forms, reader.findings);
                    if self.should_store(&reader.record, instance)
                        && let Some(stored) = &mut stored
                    {
                        stored.add(instance.key, &reader.record, reader.offset() - reader.record.parts[0].offset);
                    }
                }
                None => return !reader.is_done(),
            }
        }
        true
    }

    #[inline(always)]
    fn should_store(&self, record: &Record<'_>, instance: &Instance) -> bool {
        let form = instance.form.0 as usize;
        self.is_worth_storing[form] && record.parts[0].count == self.shapes[form].layout.slots.len()
    }

    #[inline(always)]
    pub fn instance(&mut self, record: &Record<'_>, instance: &Instance, forms: &[Form], findings: &mut Findings) {
        let form = instance.form.0 as usize;
        let is_usual = self.is_usual.get(form) == Some(&true) && !record.has_quirks();
        if !is_usual && !self.unusual_instance(record, instance, forms, findings) {
            return;
        }
        let Self { shapes, strictness, references, typed_values, miscounted, .. } = self;
        let shape = &shapes[form];

        let mut check = ValueCheck {
            text: record.text,
            shape,
            instance,
            strictness: *strictness,
            references,
            typed_values,
            findings,
            slot: 0,
        };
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

    /// For a record that has quirks, or whose form is new, unknown or faulty. Gives whether the values can be checked.
    #[cold]
    fn unusual_instance(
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
        if record.has_quirks() {
            self.check_quirks(record, instance, findings);
        }
        if !self.form_faults[form].is_empty() {
            self.report_form_faults(record, instance, &forms[form], findings);
        }
        if !self.shapes[form].is_known {
            self.references.note_untyped(record.tokens(), instance.key);
        }
        self.shapes[form].is_known
    }

    fn check_quirks(&mut self, record: &Record<'_>, instance: &Instance, findings: &mut Findings) {
        let shape = &self.shapes[instance.form.0 as usize];
        let name = (self.strictness != Strictness::Header).then_some(instance.name);
        quirks::empty_parameters(record, Some(shape), name, self.strictness, findings);
        if self.allows_constants && shape.is_known {
            self.has_unchecked_constant |=
                shape.dictionary.constants.is_none() && record.values().any(|value| value.kind() == Kind::Constant);
            quirks::constants(record, &shape.dictionary, instance.name, self.strictness, findings);
        }
    }

    #[cold]
    fn report_form_faults(&self, record: &Record<'_>, instance: &Instance, form: &Form, findings: &mut Findings) {
        let spot = |part: usize| Spot::within(record.parts[part].offset, instance.name);
        for fault in &self.form_faults[instance.form.0 as usize] {
            match (fault, &self.dictionary) {
                (FormFault::Entities { code, part, wording }, _) => {
                    self.strictness.report(findings, code, &wording.message, spot(*part), &|| wording.clone());
                }
                (&FormFault::Unknown { part, has_neighbour }, Some(dictionary)) => {
                    // Entities from a neighbouring schema have one cause: the file declares the wrong one.
                    let keyword = &form.keywords[part];
                    let cause = (!has_neighbour).then_some(keyword);
                    let wording = || unknown::wording(dictionary, &[keyword], self.strictness);
                    self.strictness.report(findings, &codes::UNKNOWN_ENTITY, cause, spot(part), &wording);
                }
                _ => {}
            }
        }
    }

    /// Entities that only other schemas have share one finding. This makes its message list them all.
    pub fn name_unknown_entities(&self, forms: &[Form], findings: &mut Findings) {
        let Some(dictionary) = &self.dictionary else { return };
        let mut keywords: Vec<&String> = Vec::new();
        for form in forms.iter().filter(|form| form.status == Status::Kept) {
            keywords.extend(form.keywords.iter().filter(|keyword| unknown::is_in_neighbour_only(dictionary, keyword)));
        }
        keywords.sort();
        keywords.dedup();
        if keywords.len() > 1 {
            let wording = unknown::wording(dictionary, &keywords, self.strictness);
            findings.reword(&codes::UNKNOWN_ENTITY, None::<&String>, wording);
        }
    }
}
