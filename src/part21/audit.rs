//! Reports what is wrong with a record that could be kept.

use super::fixes::{self, Body};
use super::parameter::LONGEST_STRING;
use super::record::{Quirk, QuirkAt, Record, Value};
use super::recovery::CURLY_HELP;
use super::scan;
use super::string::{self, Flaw};
use crate::finding::{Code, Edits, Findings, Fix, Grade, Id, Severity, Spot, Wording, codes, say};
use crate::text::wording::{clipped, grouped};

/// What the file's level and encoding allow.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Characters beyond ASCII need no finding: the level allows them, the file has none, or they are reported already.
    pub raw_text: bool,
    pub constants: bool,
}

#[inline(always)]
pub fn audit(record: &Record<'_>, instance: Option<Id>, allowance: Allowance, findings: &mut Findings) {
    if !record.quirks.is_empty() || record.has_notable_string || !allowance.raw_text {
        Audit { record, instance, allowance, findings }.run();
    }
}

/// Reports the first entity of a complex instance that should come before the previous one.
#[cold]
pub fn audit_order(record: &Record<'_>, instance: Id, findings: &mut Findings) {
    let Some(pair) = record.parts.windows(2).find(|pair| record.keyword(&pair[0]) > record.keyword(&pair[1])) else {
        return;
    };
    let name = |at: usize| clipped(&String::from_utf8_lossy(&record.keyword(&pair[at])));
    let fix = |edits: &mut Edits| fixes::complex_order(record, edits);
    findings.add_with_fix(&codes::COMPLEX_ORDER, (), Spot::within(pair[1].offset, instance), Some(&fix), || {
        say(
            format!("The entities of a complex instance are in the wrong order: {} comes after {}.", name(1), name(0)),
            "ISO 10303-21 requires alphabetical order, in which _ comes after the letters. \
             The instance was still checked.",
        )
    });
}

struct Audit<'a> {
    record: &'a Record<'a>,
    instance: Option<Id>,
    allowance: Allowance,
    findings: &'a mut Findings,
}

impl Audit<'_> {
    fn spot(&self, offset: usize) -> Spot {
        Spot::new(offset, self.instance)
    }

    fn run(&mut self) {
        let record = self.record;
        for &QuirkAt { quirk, offset } in &record.quirks {
            let is_reported_here = match quirk {
                Quirk::Constant => !self.allowance.constants,
                // The schema check reports those of header entities and instances, because it knows the attribute.
                Quirk::EmptyParameter => {
                    self.instance.is_none() && record.parts.iter().all(|part| *record.keyword(part) == *b"DATA")
                }
                _ => true,
            };
            if is_reported_here {
                self.quirk(quirk, offset);
            }
        }
        if record.has_notable_string || !self.allowance.raw_text {
            record.values().for_each(|value| self.string(value));
        }
    }

    fn quirk(&mut self, quirk: Quirk, offset: usize) {
        let record = self.record;
        let written = || record.value_at(offset).map_or(String::new(), |v| v.shown(40));
        let code: &Code = match quirk {
            Quirk::EmptyParameter => &codes::EMPTY_PARAMETER,
            Quirk::LooseReal | Quirk::NotANumber => &codes::MALFORMED_NUMBER,
            Quirk::LowerCase => &codes::LOWER_CASE,
            Quirk::CurlyQuotes => &codes::TYPOGRAPHIC_QUOTES,
            Quirk::MissingSemicolon => &codes::MISSING_SEMICOLON,
            Quirk::Constant => &codes::IMPLEMENTATION_LEVEL,
        };
        let fix: Option<Fix<'_>> = match quirk {
            Quirk::LooseReal => Some(&|edits| fixes::loose_real(record.text, offset, edits)),
            Quirk::LowerCase => Some(&|edits| fixes::lower_case(record.text, offset, edits)),
            Quirk::MissingSemicolon => Some(&|edits| edits.insert(offset, ";")),
            Quirk::CurlyQuotes
                if record.value_at(offset).and_then(Body::of).is_some_and(|body| body.can_be_fixed(true)) =>
            {
                Some(&|edits| record.value_at(offset).into_iter().for_each(|value| fixes::curly_quotes(value, edits)))
            }
            Quirk::CurlyQuotes | Quirk::EmptyParameter | Quirk::NotANumber | Quirk::Constant => None,
        };
        self.findings.add_with_fix(code, quirk, self.spot(offset), fix, || match quirk {
            Quirk::EmptyParameter => empty_parameter(if record.parts.is_empty() { "ANCHOR" } else { "DATA" }),
            Quirk::LooseReal => say(
                format!("{} is not a valid way to write a real number.", written()),
                format!(
                    "Write {} instead. ISO 10303-21 requires a digit before the decimal point, the point itself, and E before an exponent.",
                    proper(&written())
                ),
            ),
            Quirk::NotANumber => say(
                format!("{} is not a number. It was read as $.", written()),
                "The exporter computed an undefined or infinite value, which a STEP file cannot hold. Write a finite number.",
).subject("not-finite").grade(Grade::VALUE),
            Quirk::LowerCase => lower_case(),
            Quirk::CurlyQuotes => say("A string is written between typographic (curly) quotes.", CURLY_HELP).grade(Grade::Harmless),
            Quirk::MissingSemicolon => missing_semicolon(),
            Quirk::Constant => say(
                format!("{} is not an instance name, and the file's implementation level does not allow constants.", written()),
                "To refer to an instance, write # and digits. To use a constant, declare the level '4;3' in FILE_DESCRIPTION.",
            )
            .severity(Severity::Error).subject("constant").grade(Grade::VALUE),
        });
    }

    fn string(&mut self, value: Value<'_>) {
        let Some(whole @ Body { written: body, offset: start }) = Body::of(value) else { return };
        if body.len() + 2 > LONGEST_STRING && scan::without_line_ends(body).len() + 2 > LONGEST_STRING {
            self.findings.add(&codes::STRING_TOO_LONG, (), self.spot(value.offset()), || {
                say(
                    format!("A string is {} bytes long.", grouped(body.len() as u64 + 2)),
                    format!(
                        "ISO 10303-21 allows at most {} bytes, including both apostrophes. Shorten the string.",
                        grouped(LONGEST_STRING as u64)
                    ),
                )
            });
        }
        let escapes_raw_text = !self.allowance.raw_text;
        if escapes_raw_text && !body.is_ascii() && merged_strings(value).is_none() {
            let at = body.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
            let fix: Fix<'_> = &|edits| whole.raw_text(edits);
            let fix = whole.can_be_fixed(escapes_raw_text).then_some(fix);
            self.findings.add_with_fix(&codes::RAW_NON_ASCII, (), self.spot(start + at), fix, || {
                let character = String::from_utf8_lossy(&body[at..]).chars().next().unwrap_or('?');
                say(
                    format!("A string contains '{character}' as raw UTF-8, which the file's implementation level does not allow."),
                    format!(
                        "Write it as {}, or declare the level '4;1' in FILE_DESCRIPTION. Older programs may show raw text wrongly.",
                        string::escaped(&character.to_string())
                    ),
                )
            });
        }
        if body.contains(&b'\\') {
            let mut reported: Vec<Flaw> = Vec::new();
            string::decode(body, |flaw, escape| {
                // The rest of a broken escape looks like lone backslashes.
                let is_in_broken_escape = flaw == Flaw::LoneBackslash && reported.contains(&Flaw::BrokenEscape);
                if !reported.contains(&flaw) && !is_in_broken_escape {
                    reported.push(flaw);
                    self.flaw(flaw, whole, start + escape.start);
                }
            });
        }
    }

    fn flaw(&mut self, flaw: Flaw, body: Body<'_>, offset: usize) {
        let (code, message, help) = match flaw {
            Flaw::LoneBackslash => (
                &codes::LONE_BACKSLASH,
                "A string has a single backslash, as in a Windows path. It was kept as written.",
                r"Write each backslash twice: 'D:\\vault\\a.pdf'. In a STEP file, a single backslash starts an escape sequence.",
            ),
            Flaw::BrokenEscape => (
                &codes::MALFORMED_ESCAPE,
                "An escape sequence in a string is incomplete. It was kept as written.",
                r"Write \X2\, four hexadecimal digits for each character, then \X0\. \X4\ needs eight digits for each character.",
            ),
            Flaw::NoCharacter => (
                &codes::MALFORMED_ESCAPE,
                "An escape sequence in a string does not give a valid character. It was read as U+FFFD.",
                "Give a Unicode code point up to 10FFFF that is not half of a surrogate pair.",
            ),
            Flaw::SurrogatePair => (
                &codes::SURROGATE_PAIR,
                r"A \X2\ escape sequence contains a surrogate pair. It was read as one character.",
                r"Write a character above U+FFFF with \X4\ and eight digits. Some programs reject the pair.",
            ),
            Flaw::LowerCaseDigits => (
                &codes::LOWER_CASE,
                "An escape sequence in a string has lower-case digits.",
                "Write hexadecimal digits as 0-9 and A-F.",
            ),
        };
        let subject = match flaw {
            Flaw::BrokenEscape => "incomplete",
            Flaw::NoCharacter => "no-character",
            Flaw::LowerCaseDigits => "escape",
            Flaw::LoneBackslash | Flaw::SurrogatePair => "",
        };
        let is_sure =
            !matches!(flaw, Flaw::BrokenEscape | Flaw::NoCharacter) && body.can_be_fixed(!self.allowance.raw_text);
        let fix: Fix<'_> = &|edits| body.flaw(flaw, edits);
        self.findings.add_with_fix(code, flaw, self.spot(offset), is_sure.then_some(fix), || {
            say(message, help).subject(subject)
        });
    }
}

/// Where curly quotes around a comma make one string of what was meant as two: `'a’, ‘b'`.
pub fn merged_strings(value: Value<'_>) -> Option<usize> {
    let body = value.string_body()?;
    let at = memchr::memchr_iter(0xe2, body).find(|&at| {
        let after = scan::curly_quote(&body[at..])
            .and_then(|length| scan::skip_blanks(&body[at + length..]).strip_prefix(b","));
        after.is_some_and(|after| scan::curly_quote(scan::skip_blanks(after)).is_some())
    })?;
    Some(value.offset() + 1 + at)
}

/// A loosely written real, as ISO 10303-21 requires it.
fn proper(real: &str) -> String {
    let real = real.to_uppercase().replace('D', "E");
    let (mantissa, exponent) = real.split_at(real.find('E').unwrap_or(real.len()));
    match mantissa.split_once('.') {
        None => format!("{mantissa}.{exponent}"),
        Some((sign @ ("" | "-" | "+"), fraction)) => format!("{sign}0.{fraction}{exponent}"),
        Some(_) => real,
    }
}

/// `owner` is the attribute, as `ENTITY.attribute`, or else the keyword of the record.
pub fn empty_parameter(owner: &str) -> Wording {
    say(
        format!("{owner} has an empty parameter. It was read as $."),
        "Write '' for an empty string or $ for an optional attribute with no value, or remove the extra comma. \
         ISO 10303-21 does not allow empty parameters, although some examples in the PDM Usage Guide have them.",
    )
    .subject(owner)
}

pub fn lower_case() -> Wording {
    say(
        "A keyword or enumeration item is in lower case. It was read as upper case.",
        "ISO 10303-21 requires upper case for everything outside strings and comments.",
    )
}

pub fn missing_semicolon() -> Wording {
    say(
        "A semicolon is missing. The file was read as if it were there.",
        "End every record and every section keyword with a semicolon.",
    )
}
