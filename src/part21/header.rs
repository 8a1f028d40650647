//! The header's fields (ISO 10303-21:2016, clause 8). The types of its attributes are checked like
//! any entity's, from `schema/dictionaries/header.txt`.

use serde::Serialize;

use super::fixes;
use super::record::{Record, Value};
use super::sections::Sections;
use super::token::Kind;
use crate::finding::{Findings, Fix, Severity, Spot, codes, say};
use crate::text::wording::quoted;

/// The implementation level of nearly every file, as it is written.
pub const USUAL_LEVEL: &str = "'2;1'";

/// A header entity that every file must have.
struct Required {
    keyword: &'static str,
    attribute_count: usize,
    example: &'static str,
}

const FILE_DESCRIPTION: Required =
    Required { keyword: "FILE_DESCRIPTION", attribute_count: 2, example: "FILE_DESCRIPTION((''),'2;1');" };
const FILE_NAME: Required = Required {
    keyword: "FILE_NAME",
    attribute_count: 7,
    example: "FILE_NAME('','2026-01-31T12:00:00',(''),(''),'','','');",
};
const FILE_SCHEMA: Required =
    Required { keyword: "FILE_SCHEMA", attribute_count: 1, example: "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));" };
/// In the order that the standard requires.
const REQUIRED: [Required; 3] = [FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA];

impl Required {
    fn matches(&self, record: &Record<'_>) -> bool {
        *record.keyword(&record.parts[0]) == *self.keyword.as_bytes()
    }

    fn field<'r>(&self, records: &'r [Record<'_>], position: usize) -> Option<Value<'r>> {
        records.iter().find(|record| self.matches(record))?.parameter(0, position)
    }

    /// `None` if the record has too many or too few values, because then they may be in the wrong positions.
    fn reliable_field<'r>(&self, records: &'r [Record<'_>], position: usize) -> Option<Value<'r>> {
        let record = records.iter().find(|record| self.matches(record))?;
        record.parameter(0, position).filter(|_| record.parts[0].count == self.attribute_count)
    }
}

/// A field is null where the file gives no string for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Header {
    pub description: Vec<String>,
    pub implementation_level: Option<String>,
    pub name: Option<String>,
    pub time_stamp: Option<String>,
    pub author: Vec<String>,
    pub organization: Vec<String>,
    pub preprocessor_version: Option<String>,
    pub originating_system: Option<String>,
    pub authorization: Option<String>,
    pub schemas: Vec<String>,
    #[serde(skip)]
    pub(crate) schemas_offset: usize,
    #[serde(skip)]
    pub(crate) level_offset: usize,
}

impl Header {
    pub(crate) fn allows_constants(&self) -> bool {
        self.implementation_level.as_deref().is_some_and(|level| level.trim() == "4;3")
    }

    /// The edition of ISO 10303-21 that the implementation level stands for.
    pub(crate) fn edition(&self) -> Option<u8> {
        match self.implementation_level.as_deref()?.trim() {
            "2;1" | "2;2" => Some(1),
            "3;1" | "3;2" => Some(2),
            "4;1" | "4;2" | "4;3" => Some(3),
            _ => None,
        }
    }
}

/// The name in a schema identifier, without its object identifier, in upper case.
pub fn schema_name(identifier: &str) -> String {
    let name = identifier.split('{').next().unwrap_or("").trim().trim_end_matches('.');
    name.split_whitespace().collect::<Vec<_>>().join("_").to_uppercase()
}

pub fn read(records: &[Record<'_>], sections: &Sections, findings: &mut Findings) -> Option<Header> {
    let start = sections.header?;
    check_entities(records, sections, start, findings);
    let text = |entity: Required, position| entity.field(records, position).and_then(Value::string);
    let texts = |entity: Required, position| {
        entity.field(records, position).into_iter().flat_map(Value::flattened).filter_map(Value::string).collect()
    };
    let header = Header {
        description: texts(FILE_DESCRIPTION, 0),
        implementation_level: text(FILE_DESCRIPTION, 1),
        name: text(FILE_NAME, 0),
        time_stamp: text(FILE_NAME, 1),
        author: texts(FILE_NAME, 2),
        organization: texts(FILE_NAME, 3),
        preprocessor_version: text(FILE_NAME, 4),
        originating_system: text(FILE_NAME, 5),
        authorization: text(FILE_NAME, 6),
        schemas: texts(FILE_SCHEMA, 0),
        schemas_offset: FILE_SCHEMA.field(records, 0).map_or(start, Value::offset),
        level_offset: FILE_DESCRIPTION.field(records, 1).map_or(start, Value::offset),
    };
    check_fields(&header, records, findings);
    Some(header)
}

/// Each required entity must be there once, and in its place.
fn check_entities(records: &[Record<'_>], sections: &Sections, start: usize, findings: &mut Findings) {
    let is_cut_off = sections.open.is_some() && records.last().is_none_or(|last| !has_more_records(last));
    let mut has_all = true;
    for required in &REQUIRED {
        let Required { keyword, example, .. } = required;
        let mut matching = records.iter().filter(|record| required.matches(record));
        let is_missing = matching.next().is_none();
        has_all &= !is_missing;
        if is_missing && !sections.has_lost_header_record && !is_cut_off {
            findings.add(&codes::HEADER_ENTITY, keyword, Spot::at(start), || {
                say(format!("The header has no {keyword}."), format!("ISO 10303-21 requires it. Example: {example}"))
                    .subject(keyword)
            });
        }
        if sections.is_in_conflict {
            continue;
        }
        for repeated in matching {
            findings.add(&codes::HEADER_ENTITY, keyword, Spot::at(repeated.parts[0].offset), || {
                say(format!("The header has {keyword} more than once. The first was used."), "Keep only one of them.")
                    .subject(keyword)
            });
        }
    }
    if has_all && !REQUIRED.iter().zip(records).all(|(required, record)| required.matches(record)) {
        findings.add(&codes::HEADER_ENTITY, (), Spot::at(records[0].parts[0].offset), || {
            say(
                "The entities of the header are in the wrong order.",
                "Start with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA.",
            )
            .severity(Severity::Warning)
            .subject("order")
        });
    }
}

fn check_fields(header: &Header, records: &[Record<'_>], findings: &mut Findings) {
    if let Some(level) = &header.implementation_level
        && header.edition().is_none()
        && let Some(value) = FILE_DESCRIPTION.reliable_field(records, 1)
    {
        // Anything else may be meant as a later edition.
        let is_usual = value.kind() == Kind::String && level.chars().all(|character| "012;.,: ".contains(character));
        let fix: Fix<'_> = &|edits| edits.replace(value.span(), USUAL_LEVEL);
        findings.add_with_fix(
            &codes::HEADER_ATTRIBUTE,
            "level",
            Spot::at(value.offset()),
            is_usual.then_some(fix),
            || {
                let name = "FILE_DESCRIPTION.implementation_level";
                say(
                    format!("{name} is {}, which is not a level of ISO 10303-21.", quoted(level)),
                    "Write '2;1', the usual level. '3;1' is edition 2, and '4;1' to '4;3' are edition 3.",
                )
                .subject(name)
            },
        );
    }
    if let Some(stamp) = &header.time_stamp
        && !is_time_stamp(stamp)
        && let Some(value) = FILE_NAME.reliable_field(records, 1)
    {
        let meant = fixes::time_stamp(stamp).unwrap_or_default();
        let fix: Fix<'_> = &|edits| edits.replace(value.span(), format!("'{meant}'"));
        let fix = (value.kind() == Kind::String && is_time_stamp(&meant)).then_some(fix);
        findings.add_with_fix(&codes::HEADER_ATTRIBUTE, "time", Spot::at(value.offset()), fix, || {
            let name = "FILE_NAME.time_stamp";
            say(
                format!("{name} is {}, which is not a valid ISO 8601 date and time.", quoted(stamp)),
                "Write it like '2026-01-31T09:05:00'. You can add a time zone at the end, such as Z or +01:00.",
            )
            .subject(name)
        });
    }
}

/// Whether the file goes on after this header record.
fn has_more_records(record: &Record<'_>) -> bool {
    memchr::memchr_iter(b';', &record.text[record.parts[0].offset..]).nth(2).is_some()
}

/// Whether the text looks like the pattern, in which 9 stands for any digit.
fn has_pattern(text: &str, pattern: &str) -> bool {
    let fits = |(byte, wanted): (u8, u8)| if wanted == b'9' { byte.is_ascii_digit() } else { byte == wanted };
    text.len() == pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)
}

fn is_time_stamp(stamp: &str) -> bool {
    const DATE_AND_TIME: &str = "9999-99-99T99:99:99";
    let Some((main, mut zone)) = stamp.split_at_checked(DATE_AND_TIME.len()) else { return false };
    if let Some(fraction) = zone.strip_prefix(['.', ','])
        && fraction.starts_with(|character: char| character.is_ascii_digit())
    {
        zone = fraction.trim_start_matches(|character: char| character.is_ascii_digit());
    }
    let has_zone_pattern = ["", "Z", "+99", "-99", "+99:99", "-99:99"].iter().any(|pattern| has_pattern(zone, pattern));
    if !has_pattern(main, DATE_AND_TIME) || !has_zone_pattern {
        return false;
    }
    let numbers: Vec<u32> = main.split(['-', 'T', ':']).filter_map(|digits| digits.parse().ok()).collect();
    let [year, month, day, hour, minute, second] = numbers[..] else { return false };
    let is_date = (1..=12).contains(&month) && (1..=days_in_month(year, month)).contains(&day);
    // Second 60 is a leap second, and 24:00:00 is the end of the day.
    let is_time = hour <= 23 && minute <= 59 && second <= 60 || [hour, minute, second] == [24, 0, 0];
    let zone_numbers = zone.split(['+', '-', ':']).filter_map(|digits| digits.parse::<u32>().ok());
    let is_zone = zone_numbers.zip([23, 59]).all(|(number, most)| number <= most);
    is_date && is_time && is_zone
}

fn days_in_month(year: u32, month: u32) -> u32 {
    let is_leap_year = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 if is_leap_year => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
