//! The header's fields (ISO 10303-21:2016, clause 8). The types of its attributes are checked like
//! any entity's, from `schema/dictionaries/header.txt`.

use serde::Serialize;

use super::record::{Record, Value};
use super::sections::Sections;
use crate::finding::{Findings, Severity, Spot, codes, say};
use crate::text::wording::quoted;

const REQUIRED: [(&str, &str); 3] = [
    ("FILE_DESCRIPTION", "FILE_DESCRIPTION((''),'2;1');"),
    ("FILE_NAME", "FILE_NAME('','2026-01-31T12:00:00',(''),(''),'','','');"),
    ("FILE_SCHEMA", "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"),
];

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
}

impl Header {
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

pub fn read(records: &[Record<'_>], sections: &Sections, findings: &mut Findings) -> Option<Header> {
    let start = sections.header?;
    let positions = REQUIRED.map(|(keyword, _)| {
        let mut own =
            records.iter().enumerate().filter(|(_, record)| *record.keyword(&record.parts[0]) == *keyword.as_bytes());
        let first = own.next().map(|(position, _)| position);
        for (_, record) in own.filter(|_| !sections.is_in_conflict) {
            findings.add(&codes::HEADER_ENTITY, keyword, Spot::at(record.parts[0].offset), || {
                say(format!("The header has {keyword} more than once. The first was used."), "Keep one.")
            });
        }
        first
    });
    let is_cut_off = sections.open.is_some() && records.last().is_none_or(|last| !has_more_records(last));
    for ((keyword, example), position) in REQUIRED.into_iter().zip(positions) {
        if position.is_none() && !sections.has_lost_header_record && !is_cut_off {
            findings.add(&codes::HEADER_ENTITY, keyword, Spot::at(start), || {
                say(format!("The header lacks {keyword}."), format!("Add it, like {example} ISO 10303-21 demands it."))
            });
        }
    }
    if positions.iter().all(Option::is_some) && positions != [Some(0), Some(1), Some(2)] {
        findings.add(&codes::HEADER_ENTITY, (), Spot::at(records[0].parts[0].offset), || {
            say("The header's entities are out of order.", "Start with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA.")
                .severity(Severity::Warning)
        });
    }

    let field = |entity: usize, position| records[positions[entity]?].parameter(0, position);
    let text = |entity, position| field(entity, position).and_then(Value::string);
    let texts = |entity, position| {
        field(entity, position).into_iter().flat_map(Value::flattened).filter_map(Value::string).collect()
    };
    let header = Header {
        description: texts(0, 0),
        implementation_level: text(0, 1),
        name: text(1, 0),
        time_stamp: text(1, 1),
        author: texts(1, 2),
        organization: texts(1, 3),
        preprocessor_version: text(1, 4),
        originating_system: text(1, 5),
        authorization: text(1, 6),
        schemas: texts(2, 0),
        schemas_offset: field(2, 0).map_or(start, Value::offset),
    };
    // With a value too many or too few, the others may have slipped. That fault is reported.
    let second_of = |entity: usize, due| {
        field(entity, 1).filter(|_| positions[entity].is_some_and(|at| records[at].parts[0].count == due))
    };
    if let (Some(level), Some(value), None) = (&header.implementation_level, second_of(0, 2), header.edition()) {
        findings.add(&codes::HEADER_ATTRIBUTE, "level", Spot::at(value.offset()), || {
            say(
                format!(
                    "FILE_DESCRIPTION.implementation_level is {}, which is no level of ISO 10303-21.",
                    quoted(level)
                ),
                "Write '2;1', the usual level. '3;1' is edition 2, and '4;1' to '4;3' are edition 3.",
            )
        });
    }
    if let (Some(stamp), Some(value)) = (header.time_stamp.as_deref().filter(|s| !is_time_stamp(s)), second_of(1, 7)) {
        findings.add(&codes::HEADER_ATTRIBUTE, "time", Spot::at(value.offset()), || {
            say(
                format!("FILE_NAME.time_stamp is {}, which is not an ISO 8601 date and time.", quoted(stamp)),
                "Write it like '2026-01-31T09:05:00', with Z or +01:00 after it for the zone if you wish.",
            )
        });
    }
    Some(header)
}

/// Whether the file goes on after this header record.
fn has_more_records(record: &Record<'_>) -> bool {
    memchr::memchr_iter(b';', &record.text[record.parts[0].offset..]).nth(2).is_some()
}

fn is_time_stamp(stamp: &str) -> bool {
    let fits = |text: &[u8], pattern: &str| {
        text.len() == pattern.len()
            && text
                .iter()
                .zip(pattern.bytes())
                .all(|(&byte, wanted)| if wanted == b'9' { byte.is_ascii_digit() } else { byte == wanted })
    };
    let Some((main, mut rest)) = stamp.as_bytes().split_at_checked(19) else { return false };
    if let [b'.' | b',', fraction @ ..] = rest
        && let digits @ 1.. = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count()
    {
        rest = &fraction[digits..];
    }
    let pair = |at: usize| (main[at] - b'0') * 10 + (main[at + 1] - b'0');
    fits(main, "9999-99-99T99:99:99")
        && [(5, 1..=12), (8, 1..=31), (11, 0..=24), (14, 0..=59), (17, 0..=60)]
            .iter()
            .all(|(at, range)| range.contains(&pair(*at)))
        && ["", "Z", "+99", "-99", "+99:99", "-99:99"].iter().any(|zone| fits(rest, zone))
}
