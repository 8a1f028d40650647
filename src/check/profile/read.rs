//! Reads a profile, and refuses whatever it does not know: a term that is silently ignored lets a delivery pass.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Entry, Profile, Requirements, Terms};
use crate::check::error::Error;
use crate::finding::{Impact, codes};
use crate::graph::part21::units::{KNOWN_UNITS, KnownUnit, Quantity};
use crate::text::path::file_name;
use crate::text::position::Position;
use crate::text::wording::{grouped, listed, quoted};
use crate::{guide, input, limits};

const FORMAT: &str = "1";
const IMPACTS: [(&str, Impact); 3] =
    [("blocks", Impact::Blocks), ("review", Impact::Review), ("harmless", Impact::Harmless)];

type Value<'t> = Spanned<DeValue<'t>>;

struct Fault {
    offset: usize,
    message: String,
}

fn fault<T>(at: &Spanned<T>, message: impl Into<String>) -> Fault {
    Fault { offset: at.span().start, message: message.into() }
}

impl Profile {
    /// `path` is for messages, and is the profile's name if it states none.
    pub fn parse(path: &str, bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > limits::PROFILE_BYTES {
            let limit = grouped(limits::PROFILE_BYTES as u64);
            return Err(Error::new(format!(
                "{path} has more than {limit} bytes, which is steplens's limit for a profile."
            )));
        }
        let text = decoded(bytes);
        let mut terms = read(&text).map_err(|Fault { offset, message }| {
            let Position { line, column } = Position::START.advanced(text.as_bytes(), 0, offset.min(text.len()));
            Error::new(format!("{path}:{line}:{column}: this profile cannot be used. At line {line}, {message}"))
        })?;
        if terms.name.trim().is_empty() {
            terms.name = file_name(path).to_owned();
        }
        Ok(Self(Arc::new(terms)))
    }
}

pub(super) fn decoded(bytes: &[u8]) -> String {
    // TOML has no place for a carriage return alone, with which some editors end lines.
    input::decode_schema(bytes).replace("\r\n", "\n").replace('\r', "\n")
}

fn read(text: &str) -> Result<Terms, Fault> {
    if let Some(offset) = text.find(char::REPLACEMENT_CHARACTER) {
        return Err(Fault { offset, message: "a character is not in UTF-8. Save the file as UTF-8.".into() });
    }
    let root = DeTable::parse(text).map_err(|error| Fault {
        offset: error.span().map_or(0, |span| span.start),
        message: format!("the text is not valid TOML: {}.", error.message().trim_end_matches('.')),
    })?;
    let root = root.get_ref();
    check_format(root)?;
    check_keys(root, &["format", "name", "finding", "require"])?;

    let mut terms = Terms { name: optional_text(root, "name")?.unwrap_or_default().to_owned(), ..Terms::default() };
    if let Some(entries) = root.get("finding") {
        let DeValue::Array(entries) = entries.get_ref() else {
            return Err(fault(entries, "an entry must start with [[finding]], in double brackets."));
        };
        for entry in entries.iter() {
            add_entry(entry, &mut terms)?;
        }
    }
    if let Some(requirements) = root.get("require") {
        terms.requirements = read_requirements(table(requirements, "[require]")?)?;
    }
    Ok(terms)
}

/// It comes first, since a later format may have keys that this one does not.
fn check_format(root: &DeTable<'_>) -> Result<(), Fault> {
    let Some(format) = root.get("format") else {
        check_keys(root, &["format", "name", "finding", "require"])?;
        return Err(Fault {
            offset: 0,
            message: format!("the format is missing. Start the file with format = {FORMAT}"),
        });
    };
    match format.get_ref() {
        DeValue::Integer(number) if number.as_str() == FORMAT => Ok(()),
        DeValue::Integer(number) => {
            let number = number.as_str();
            Err(fault(
                format,
                format!(
                    "the format is {number}, but this version of steplens reads format {FORMAT}. Use a newer steplens."
                ),
            ))
        }
        _ => Err(fault(format, format!("the format must be a number without quotes: format = {FORMAT}"))),
    }
}

fn unknown<T>(at: &Spanned<T>, kind: &str, name: &str, known: &[&str]) -> Fault {
    let lower = name.chars().take(100).collect::<String>().to_lowercase();
    let nearest = known.iter().min_by_key(|known| strsim::osa_distance(&lower, &known.to_lowercase())).unwrap_or(&"");
    let all = if known.len() <= 6 {
        format!(" The known ones are {}.", listed(known, "and", known.len()))
    } else {
        String::new()
    };
    fault(at, format!("the {kind} {} is not known. Did you mean '{nearest}'?{all}", quoted(name)))
}

fn check_keys(table: &DeTable<'_>, known: &[&str]) -> Result<(), Fault> {
    let unknown_keys = table.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
    match unknown_keys.min_by_key(|key| key.span().start) {
        Some(key) => Err(unknown(key, "key", key.get_ref(), known)),
        None => Ok(()),
    }
}

fn table<'v, 't>(value: &'v Value<'t>, heading: &str) -> Result<&'v DeTable<'t>, Fault> {
    value.get_ref().as_table().ok_or_else(|| fault(value, format!("a section that starts with {heading} is expected.")))
}

fn text<'v>(value: &'v Value<'_>, key: &str) -> Result<&'v str, Fault> {
    value.get_ref().as_str().ok_or_else(|| fault(value, format!("{key} must be text in quotes.")))
}

fn optional_text<'v>(table: &'v DeTable<'_>, key: &str) -> Result<Option<&'v str>, Fault> {
    table.get(key).map(|value| text(value, key)).transpose()
}

fn add_entry(entry: &Value<'_>, terms: &mut Terms) -> Result<(), Fault> {
    let fields = table(entry, "[[finding]]")?;
    check_keys(fields, &["code", "subject", "impact", "reason"])?;
    let one_of = |key: &str, known: &[&str]| {
        let value = fields.get(key).ok_or_else(|| fault(entry, format!("this [[finding]] has no {key}.")))?;
        let name = text(value, key)?;
        known
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| unknown(value, key, name, known))
    };
    let all_codes: Vec<&str> =
        codes::all().map(|code| code.name).chain(guide::rules().map(|rule| rule.code.name)).collect();
    let code = all_codes[one_of("code", &all_codes)?];
    let (_, impact) = IMPACTS[one_of("impact", &IMPACTS.map(|(name, _)| name))?];
    let subject = optional_text(fields, "subject")?.map(str::to_lowercase);
    terms.last_entries.insert((code, subject), terms.entries.len());
    terms.entries.push(Entry { impact, reason: optional_text(fields, "reason")?.unwrap_or_default().to_owned() });
    Ok(())
}

/// A list of texts, or one text alone.
fn each_text(
    table: &DeTable<'_>,
    key: &str,
    read: impl Fn(&Value<'_>, &str) -> Result<String, Fault>,
) -> Result<Vec<String>, Fault> {
    let Some(value) = table.get(key) else { return Ok(Vec::new()) };
    let items: Vec<&Value<'_>> = match value.get_ref() {
        DeValue::Array(items) => items.iter().collect(),
        _ => vec![value],
    };
    let read_item = |item: &Value<'_>| match text(item, key)?.trim() {
        "" => Err(fault(item, format!("{key} has an empty text."))),
        text => read(item, text),
    };
    items.into_iter().map(read_item).collect()
}

/// Any schema may be required, but the name of an application protocol that is written wrongly would fit no file.
fn required_schema(at: &Value<'_>, name: &str) -> Result<String, Fault> {
    let lower = name.to_lowercase();
    let number = lower.strip_prefix("ap").filter(|rest| rest.starts_with(|it: char| !it.is_alphabetic()));
    let is_three_digits = |word: &str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_digit());
    match number.and_then(|number| number.split([' ', '_']).next()) {
        Some(word) if !is_three_digits(word) => Err(unknown(at, "schema", name, &["AP203", "AP214", "AP232", "AP242"])),
        _ => Ok(name.to_owned()),
    }
}

fn read_requirements(table: &DeTable<'_>) -> Result<Requirements, Fault> {
    check_keys(table, &["schemas", "length-unit", "version", "leaf-files"])?;
    let is_length = |unit: &&KnownUnit| unit.size.quantity == Quantity::Length;
    let unit = |at: &Value<'_>, name: &str| match KnownUnit::named(name).filter(is_length) {
        Some(unit) => Ok(unit.name.to_owned()),
        None => Err(unknown(
            at,
            "unit",
            name,
            &KNOWN_UNITS.iter().filter(is_length).map(|unit| unit.name).collect::<Vec<_>>(),
        )),
    };
    let version = match table.get("version") {
        None => false,
        Some(value) => {
            value.get_ref().as_bool().ok_or_else(|| fault(value, "version must be true or false, without quotes."))?
        }
    };
    Ok(Requirements {
        schemas: each_text(table, "schemas", required_schema)?,
        length_units: each_text(table, "length-unit", unit)?,
        version,
        leaf_files: each_text(table, "leaf-files", |_, extension| {
            Ok(extension.trim_start_matches(['*', '.']).to_lowercase())
        })?,
    })
}
