//! One instance: its attributes by name, its source, and who uses it.

use serde::Serialize;

use super::source::{RowStart, SourceRow, rows_from};
use crate::finding::Id;
use crate::part21::{Key, Kind, Record, Status, Value};
use crate::schema::Model;
use crate::text::is_blank;
use crate::text::wording::clipped;

pub const PIECES: usize = 300;
pub const TEXT_CHARACTERS: usize = 2000;
pub const SOURCE_ROWS: usize = 12;
pub const USERS: usize = 100;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inspection {
    pub id: Id,
    pub entity: String,
    /// Why it has no attributes, if its record was not kept.
    pub remark: Option<&'static str>,
    pub attributes: Vec<Attribute>,
    /// The first rows of its record.
    pub source: Vec<SourceRow>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Attribute {
    /// Its position, where the schema gives it no name.
    pub name: String,
    /// Empty when it is not set.
    pub value: Vec<Piece>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Piece {
    pub text: String,
    pub link: Option<Id>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Users {
    pub count: usize,
    pub first: Vec<User>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct User {
    pub id: Id,
    /// Its entity and its first string.
    pub summary: String,
    pub attribute: String,
}

impl Model {
    pub fn inspect(&self, id: Id) -> Option<Inspection> {
        let key = self.index().find(id)?;
        let (shape, offset, mut record) = (self.shape(key), self.index().offset(key), Record::new(&self.text));
        let lost_end = || {
            self.exchange.lost.iter().find(|lost| lost.span.start as usize == offset).map(|lost| lost.span.end as usize)
        };
        let end = self.index().read(key, &mut record).or_else(lost_end).unwrap_or(offset + 1);
        let mut attributes = Vec::new();
        for (part, slots) in record.parts.iter().zip(&shape.layout.parts) {
            for (position, written) in record.parameters(part).enumerate().take(PIECES) {
                let slot = slots.clone().nth(position).map(|slot| &shape.layout.slots[slot]);
                let name = slot.map_or_else(
                    || (position + 1).to_string(),
                    |slot| shape.dictionary.attribute(slot.attribute).name.clone(),
                );
                // Two supertypes may each have an attribute of this name.
                let owner = slot.filter(|_| attributes.iter().any(|earlier: &Attribute| earlier.name == name));
                let name = owner
                    .and_then(|slot| shape.dictionary.name(slot.attribute.entity))
                    .map_or(name.clone(), |owner| format!("{name} ({owner})"));
                let mut value = Vec::new();
                if !matches!(written.kind(), Kind::Unset | Kind::Blank) {
                    self.add_pieces(written, &mut value);
                }
                attributes.push(Attribute { name, value });
            }
        }
        let rows = rows_from(&self.text, RowStart { offset, position: self.lines.position(&self.text, offset) })
            .take_while(|(start, _)| start.offset < end);
        let remark = match self.index().form(key).status {
            Status::Lost => Some("Its record could not be read."),
            Status::External => Some("The REFERENCE section says that it is in another file."),
            Status::Kept | Status::Foreign => None,
        };
        let source = rows.take(SOURCE_ROWS).map(|(start, end)| SourceRow::new(&self.text, start, end)).collect();
        Some(Inspection { id, entity: self.entity_name(key), remark, attributes, source })
    }

    fn summary(&self, key: Key) -> String {
        let label = self.record(key).values().take(8).find_map(|value| value.string().filter(|text| !is_blank(text)));
        self.entity_name(key) + &label.map_or(String::new(), |label| format!(" '{}'", clipped(&label)))
    }

    fn add_pieces(&self, value: Value<'_>, pieces: &mut Vec<Piece>) {
        let text = |text: String| Piece { text, link: None };
        match (value.kind(), value.reference(), value.string()) {
            (_, Some(name), _) => {
                let target = self.index().find(name);
                pieces.push(Piece {
                    text: target.map_or(format!("{name} (not defined)"), |key| self.summary(key)),
                    link: target.map(|_| name),
                });
            }
            (_, _, Some(string)) => {
                let cut = if string.chars().nth(TEXT_CHARACTERS).is_some() { "…" } else { "" };
                pieces.push(text(format!("'{}{cut}'", string.chars().take(TEXT_CHARACTERS).collect::<String>())));
            }
            (kind @ (Kind::List | Kind::Typed), ..) => {
                pieces.push(text(format!(
                    "{}(",
                    if kind == Kind::Typed { clipped(&value.name()) } else { String::new() }
                )));
                for (position, item) in value.items().enumerate() {
                    pieces.extend((position > 0).then(|| text(", ".into())));
                    if pieces.len() > PIECES {
                        pieces.push(text("…".into()));
                        break;
                    }
                    self.add_pieces(item, pieces);
                }
                pieces.push(text(")".into()));
            }
            (Kind::Derived, ..) => pieces.push(text("* (derived)".into())),
            _ => pieces.push(text(value.shown(TEXT_CHARACTERS))),
        }
    }

    pub fn users(&self, id: Id) -> Users {
        let Some(key) = self.index().find(id) else { return Users::default() };
        let distinct = || self.back_references().to(key).chunk_by(|one, other| one == other).map(|same| same[0]);
        let first = distinct().take(USERS).map(|found| {
            let shape = self.shape(found.user());
            let attribute = shape
                .layout
                .slots
                .get(found.slot())
                .map(|slot| shape.dictionary.attribute(slot.attribute).name.clone());
            User {
                id: self.name(found.user()),
                summary: self.summary(found.user()),
                attribute: attribute.unwrap_or_default(),
            }
        });
        Users { count: distinct().count(), first: first.collect() }
    }
}
