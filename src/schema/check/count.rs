//! Reports a record with too many or too few values.

use super::value::ValueCheck;
use crate::finding::{Spot, codes, say};
use crate::part21::{self, Kind, Record, Value};
use crate::text::wording::{counted, grouped};

impl ValueCheck<'_> {
    /// `number` is that of the record's part.
    #[cold]
    pub fn miscounted(&mut self, record: &Record<'_>, number: usize) {
        record.parameters(&record.parts[number]).for_each(|value| self.note_unchecked(value));
        self.shape.layout.parts[number].clone().for_each(|slot| self.note_stray_link(slot));
        let Self { shape, instance, strictness, ref mut findings, .. } = *self;
        let part = &record.parts[number];
        let slots = &shape.layout.slots[shape.layout.parts[number].clone()];
        let filled = record.parameters(part).filter(|value| value.kind() != Kind::Blank).count();
        // A stray comma is reported as an empty parameter.
        if part.count > slots.len() && filled <= slots.len() {
            return;
        }
        let entity = shape.layout.written[number];
        let keyword = || entity.map_or(String::new(), |entity| shape.dictionary.keyword(entity));
        let mismatch = || format!("expected {}, found {}", counted(slots.len(), "value"), grouped(part.count as u64));
        if let Some(offset) =
            record.parameters(part).find_map(part21::merged_strings).filter(|_| part.count < slots.len())
        {
            return strictness.report(
                findings,
                &codes::TYPOGRAPHIC_QUOTES,
                entity,
                Spot::within(offset, instance.name),
                &|| {
                    let message =
                        format!("Typographic quotes join two strings of {} into one: {}.", keyword(), mismatch());
                    say(message, part21::CURLY_HELP).subject(keyword())
                },
            );
        }
        let offset = record.parameters(part).nth(slots.len()).map_or(part.offset, Value::offset);
        let cause = (entity, record.is_complex, part.count);
        strictness.report(findings, &codes::ATTRIBUTE_COUNT, cause, Spot::within(offset, instance.name), &|| {
            let names: Vec<&str> =
                slots.iter().map(|slot| shape.dictionary.attribute(slot.attribute).name.as_str()).collect();
            let lacking = match names.get(part.count..) {
                Some([last]) => format!(" If the other values are in the right positions, {last} is missing."),
                _ => String::new(),
            };
            let own =
                if record.is_complex { " In a complex instance each entity has only its own attributes." } else { "" };
            say(
                format!("{}: {}.", keyword(), mismatch()),
                format!(
                    "Write {}({}), as {} defines it.{own}{lacking}",
                    keyword(),
                    names.join(", "),
                    shape.dictionary.title
                ),
            )
            .subject(keyword())
        });
    }
}
