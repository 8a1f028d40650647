//! Turns an XML file's bytes into text. XML states its own encoding, so nothing is guessed.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::{Converted, convert, remove_byte_order_marks, report_undecodable};
use super::guess::is_utf8;
use super::{Problem, sniff};
use crate::finding::{Findings, Grade, Spot, codes, say};
use crate::text::wording::quoted;
use crate::xml::declared_encoding;

/// A byte order mark counts first, then the user's choice, then the XML declaration. The choice is made for a whole
/// delivery, so it is not applied to a file that is the UTF-8 which it claims to be.
pub fn decode_xml(
    mut bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
    findings: &mut Findings,
) -> Result<(String, &'static Encoding), Problem> {
    let label = declared_encoding(&sniff::as_text(&bytes[..bytes.len().min(sniff::HEAD)]));
    let declared = match &label {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes()),
        None => Some(UTF_8),
    };
    let shown = remove_byte_order_marks(&mut bytes).or_else(|| sniff::bare_utf16(&bytes));
    let is_valid_utf8 = is_utf8(&bytes);
    let is_sound_utf8 = is_valid_utf8 && declared == Some(UTF_8);
    let chosen = chosen.filter(|&chosen| shown.is_none() && !is_utf16(chosen) && !is_sound_utf8);
    let encoding = shown.or(chosen).or(declared.filter(|&declared| !is_utf16(declared))).unwrap_or(UTF_8);

    if let Some(label) = label.filter(|_| chosen.is_none()) {
        let is_followed = declared.is_some_and(|it| it == encoding || is_utf16(it) && is_utf16(encoding));
        // Text in a legacy code page is almost never valid UTF-8 by chance.
        let looks_like_utf8 = encoding != UTF_8 && shown.is_none() && is_valid_utf8 && !bytes.is_ascii();
        if looks_like_utf8 {
            report(&label, "its bytes look like UTF-8", encoding, Grade::Review, findings);
        } else if !is_followed {
            let fault = if declared.is_some() { "its bytes are not in it" } else { "steplens does not know it" };
            let grade = if shown.is_some() || is_valid_utf8 { Grade::Harmless } else { Grade::Review };
            report(&label, fault, encoding, grade, findings);
        }
    }

    if encoding != UTF_8 || !is_valid_utf8 {
        let Converted { text, is_damaged, .. } = convert(bytes, encoding)?;
        if is_damaged {
            report_undecodable(&text, encoding, findings);
        }
        bytes = text;
    }
    let text = String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    Ok((text, encoding))
}

fn is_utf16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn report(label: &str, fault: &str, used: &'static Encoding, grade: Grade, findings: &mut Findings) {
    findings.add(&codes::XML_ENCODING, (), Spot::at(2), || {
        say(
            format!("The file declares the encoding {}, but {fault}. It was read as {}.", quoted(label), used.name()),
            r#"Save it as UTF-8, and declare encoding="UTF-8". If names look wrong, choose another encoding on the Header tab, or with --encoding."#,
        )
        .grade(grade)
    });
}
