//! Reads a file and checks each instance against its entity in the same pass.

mod checker;
mod combination;
mod count;
mod describe;
mod fast_path;
mod fault;
mod fixes;
mod quirks;
mod references;
mod repeats;
mod undefined;
mod unknown;
mod value;

use super::builtin;
use super::choose::{Choice, Offer};
use super::model::{Damage, Model};
use super::stored::StoredRecords;
use crate::finding::{Findings, Id, Spot, codes, say};
use crate::part21::{Form, FormId, Header, Instance, Key, Reader, Record, Status};
use crate::text::Characters;
use crate::text::position::Lines;
use crate::text::wording::clipped;
use checker::Checker;
use fault::Strictness;
use references::Pass;

const PROGRESS_STEP: usize = 4 << 20;
const COUNTED_AHEAD: usize = 64 << 10;

/// `stored` is for a caller that will read the graph. `progress` is called with the number of bytes read so far.
pub fn read(
    text: Vec<u8>,
    characters: Characters,
    offers: &[Offer],
    findings: &mut Findings,
    mut stored: Option<&mut StoredRecords>,
    progress: &mut dyn FnMut(usize),
) -> Model {
    let mut reader = Reader::new(&text, characters, findings);
    let header_records = reader.header_records();
    check_header(&header_records, reader.findings);
    let choice = Choice::new(reader.exchange.header.as_ref(), offers, reader.findings);
    if let Some(identifier) = choice.as_ref().and_then(|choice| choice.identifier.as_ref()) {
        reader.check_against(identifier);
    }

    let mut checker = Checker::new(choice.as_ref().map(|choice| &choice.dictionary), Strictness::of(choice.as_ref()));
    checker.allows_constants = reader.exchange.header.as_ref().is_some_and(Header::allows_constants);
    let mut next_progress = PROGRESS_STEP;
    let mut lines = Lines::new(text.len());
    while checker.batch(&mut reader, stored.as_deref_mut()) {
        // Lines are counted ahead of the parser, which also loads the next batch into the processor's cache.
        lines.count_up_to(&text, reader.offset() + COUNTED_AHEAD);
        if checker.references.has_enough_waiting() {
            checker.resolve_references(&text, &reader.exchange, Pass::Intermediate, reader.findings);
        }
        if reader.offset() >= next_progress {
            progress(reader.offset());
            next_progress = reader.offset() + PROGRESS_STEP;
        }
    }
    lines.count_up_to(&text, text.len());
    let exchange = reader.finish();

    checker.resolve_references(&text, &exchange, Pass::Last, findings);
    checker.name_unknown_entities(&exchange.index.forms, findings);
    let damage = Damage {
        miscounted: checker.miscounted,
        stray_links: checker.references.stray_links,
        has_unchecked_constant: checker.has_unchecked_constant,
    };
    Model::new(text, lines, exchange, choice, checker.shapes, damage)
}

fn check_header(records: &[Record<'_>], findings: &mut Findings) {
    let dictionary = builtin::HEADER.dictionary();
    let mut checker = Checker::new(Some(dictionary), Strictness::Header);
    let mut forms = Vec::new();
    for record in records {
        let keyword = String::from_utf8_lossy(&record.keyword(&record.parts[0])).into_owned();
        if dictionary.entity_named(&keyword.to_lowercase()).is_some() {
            let known = forms.iter().position(|form: &Form| form.keywords[0] == keyword);
            let form = FormId(known.unwrap_or(forms.len()) as u32);
            if known.is_none() {
                forms.push(Form::new(vec![keyword], false, Status::Kept));
            }
            checker.instance(record, &Instance { key: Key(0), name: Id(0), form }, &forms, findings);
            continue;
        }
        quirks::empty_parameters(record, None, None, Strictness::Header, findings);
        if !keyword.starts_with('!') {
            findings.add(&codes::HEADER_ENTITY, &keyword, Spot::at(record.parts[0].offset), || {
                let help = format!("Remove it, or mark it as user-defined: !{}.", clipped(&keyword));
                say(format!("{} is not a header entity of ISO 10303-21.", clipped(&keyword)), help)
                    .subject(clipped(&keyword))
            });
        }
    }
}
