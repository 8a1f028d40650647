//! The frame of a file: its start and end, its sections and their order.

use super::grammar::{self, Marker, symbol};
use super::header::schema_name;
use super::reader::Reader;
use super::record::Quirk;
use super::recovery::{self, Cause};
use super::sections::Sections;
use super::{audit, scan};
use crate::finding::{Edits, Grade, Spot, codes, say};
use crate::text::wording::{counted, quoted};

impl<'t> Reader<'t, '_> {
    /// Marks the instances of DATA sections that name any other schema as foreign.
    pub fn check_against(&mut self, identifier: &str) {
        self.sections.checked_schema = Some(schema_name(identifier));
    }

    fn structure(&mut self, offset: usize, subject: &str, message: String, help: &str) {
        self.findings.add(&codes::FILE_STRUCTURE, &message, Spot::at(offset), || say(&message, help).subject(subject));
    }

    fn header_fault(&mut self, offset: usize, subject: &str, message: String, help: &str) {
        self.findings.add(&codes::HEADER_ATTRIBUTE, help, Spot::at(offset), || say(&message, help).subject(subject));
    }

    pub(super) fn require_edition(&mut self, edition: u8, subject: &str, feature: &str, level: &str) {
        let Some(header) = &self.exchange.header else { return };
        if header.edition().is_none() {
            // The usual level, which a repair would write, does not allow this feature.
            self.findings.leave_record(header.level_offset);
        }
        let declared = header.implementation_level.as_deref().unwrap_or("").trim();
        if header.edition().is_some_and(|own| own < edition || own == 3 && declared < level) {
            self.findings.add(&codes::IMPLEMENTATION_LEVEL, feature, Spot::at(self.offset()), || {
                say(
                    format!(
                        "The file has {feature}, which its implementation level {} does not allow.",
                        quoted(declared)
                    ),
                    format!("Declare the level '{level}' in FILE_DESCRIPTION."),
                )
                .subject(subject)
            });
        }
    }

    /// Opens the section that a record belongs in, if its keyword is missing.
    pub(super) fn assume_open(&mut self, marker: Marker) {
        if self.sections.open == Some(marker) {
            return;
        }
        if self.sections.has_started() {
            let closing = if self.sections.open.is_some() { "ENDSEC; and " } else { "" };
            let help = format!("Write {closing}{}; before this record.", marker.word());
            self.structure(
                self.offset(),
                "outside-section",
                format!("A record is outside the {} section.", marker.word()),
                &help,
            );
        } else if marker == Marker::Header {
            let message = "The file does not start with ISO-10303-21; and HEADER;. The header was still read.".into();
            self.structure(self.offset(), "no-start", message, "Write ISO-10303-21; and HEADER; before this record.");
        } else {
            self.sections.is_fragment = true;
            self.structure(self.offset(), "fragment", "This is a list of instances, not a whole file.".into(), FRAME);
        }
        self.enter(marker);
    }

    fn enter(&mut self, marker: Marker) {
        let is_section = !matches!(marker, Marker::Start | Marker::End);
        self.sections.open = is_section.then_some(marker);
        self.sections.reached = self.sections.reached.max(Some(marker));
        self.sections.has_ended |= marker == Marker::End;
        if marker == Marker::Header {
            self.sections.header = self.sections.header.or(Some(self.offset()));
        }
    }

    /// `rest` follows the marker's word.
    pub(super) fn marker(&mut self, marker: Marker, rest: &'t [u8]) {
        if self.sections.has_ended && marker != Marker::Signature {
            return self.text_after_end();
        }
        let offset = self.offset();
        let word_end = self.text.len() - rest.len();
        if self.text[offset..word_end].iter().any(u8::is_ascii_lowercase) {
            let fix = |edits: &mut Edits| edits.upper_case(self.text, offset..word_end);
            self.findings.add_with_fix(
                &codes::LOWER_CASE,
                Quirk::LowerCase,
                Spot::at(offset),
                Some(&fix),
                audit::lower_case,
            );
        }
        self.check_order(marker);
        match marker {
            Marker::SectionEnd => self.sections.open = None,
            _ => self.enter(marker),
        }
        match marker {
            Marker::Signature => return self.signature(symbol(b';')(rest).map_or(rest, |(rest, ())| rest)),
            Marker::Data if symbol(b'(')(rest).is_ok() => return self.named_data(),
            Marker::Data => self.unnamed_data(),
            Marker::Anchor => self.require_edition(3, "anchor", "an ANCHOR section", "4;1"),
            Marker::Reference => self.require_edition(3, "reference", "a REFERENCE section", "4;2"),
            _ => {}
        }
        self.rest = symbol(b';')(rest).map_or(rest, |(rest, ())| rest);
        if self.rest.len() == rest.len() && (marker == Marker::End || !scan::separators(rest).is_empty()) {
            let fix = |edits: &mut Edits| edits.insert(word_end, ";");
            self.findings.add_with_fix(
                &codes::MISSING_SEMICOLON,
                (),
                Spot::at(word_end),
                Some(&fix),
                audit::missing_semicolon,
            );
        }
    }

    fn check_order(&mut self, marker: Marker) {
        let offset = self.offset();
        let word = marker.word();
        let Sections { open, reached, .. } = self.sections;
        if self.sections.is_in_conflict || self.sections.is_fragment {
            return;
        }
        if marker == Marker::SectionEnd {
            if open.is_none() {
                self.structure(
                    offset,
                    "extra-endsec",
                    "ENDSEC does not close any section.".into(),
                    "Remove it, or open the section before it.",
                );
            }
        } else if let Some(open) = open {
            let message = format!("The {} section is not closed before {word}.", open.word());
            self.structure(offset, "unclosed-section", message, "Write ENDSEC; at the end of each section.");
        } else if reached.is_none() && marker != Marker::Start {
            self.structure(offset, "no-start", "The file does not start with ISO-10303-21;".into(), FRAME);
        } else if reached == Some(Marker::Start) && marker > Marker::Header {
            self.structure(offset, "no-header", "The file has no HEADER section.".into(), FRAME);
        } else if marker == Marker::Signature && !self.sections.has_ended
            || reached > Some(marker)
            || reached == Some(marker) && marker < Marker::Data
        {
            self.structure(offset, "order", format!("{word} is in the wrong place."), ORDER);
        } else if marker == Marker::End
            && reached < Some(Marker::Data)
            && self.exchange.header.as_ref().is_none_or(|header| header.edition() != Some(3))
        {
            self.structure(
                offset,
                "no-data",
                "The file has no DATA section.".into(),
                "Add a DATA section. Only the implementation levels '4;1' to '4;3' allow a file without one.",
            );
        }
    }

    fn unnamed_data(&mut self) {
        self.sections.data_count += 1;
        self.sections.unnamed_data = self.sections.unnamed_data.or(Some(self.offset()));
        self.sections.is_foreign = false;
    }

    /// `DATA('name',('SCHEMA'));`
    fn named_data(&mut self) {
        let offset = self.offset();
        self.sections.data_count += 1;
        self.require_edition(2, "named-data", "a named DATA section", "3;1");
        self.record.clear();
        match self.record.simple_record(self.rest).and_then(|(rest, ())| self.semicolon(rest)) {
            Ok((rest, ())) => self.rest = rest,
            Err(fault) => return self.recover(fault, None),
        }
        audit::audit(&self.record, None, self.allowance, self.findings);
        let name = self.record.parameter(0, 0).and_then(|name| name.string());
        let schemas: Vec<_> =
            self.record.parameter(0, 1).iter().flat_map(|list| list.items()).map(|v| v.string()).collect();
        self.sections.is_foreign = false;
        let (Some(name), [Some(schema)], 2) = (name, schemas.as_slice(), self.record.parts[0].count) else {
            let message = "DATA does not give a name and one schema.".into();
            return self.header_fault(offset, "data.parameters", message, "Write DATA('name',('SCHEMA'));");
        };
        let own = schema_name(schema);
        let mut declared = self.exchange.header.iter().flat_map(|header| &header.schemas);
        if declared.any(|identifier| schema_name(identifier) == own) {
            self.sections.is_foreign = self.sections.checked_schema.as_ref().is_some_and(|checked| *checked != own);
        } else {
            let message = format!("DATA names the schema {}, which FILE_SCHEMA does not list.", quoted(schema));
            self.header_fault(offset, "data.schema", message, "List the schema of every section in FILE_SCHEMA.");
        }
        if !self.sections.data_names.insert(name.clone()) {
            let message = format!("Two DATA sections are named {}.", quoted(&name));
            self.header_fault(offset, "data.name", message, "Give each section a different name.");
        }
    }

    fn signature(&mut self, body: &'t [u8]) {
        self.require_edition(3, "signature", "a SIGNATURE section", "4;1");
        self.findings.add(&codes::SIGNATURE_UNVERIFIED, (), Spot::at(self.offset()), || {
            say("The file is signed. The signature was not verified.", "Use a CMS (RFC 5652) tool to verify it.")
        });
        // Base64 may hold the letters ENDSEC, but no semicolon.
        let is_end = |&at: &usize| {
            scan::literal(&body[at..], b"ENDSEC").is_some_and(|rest| scan::skip_blanks(rest).starts_with(b";"))
        };
        let Some(end) = memchr::memchr2_iter(b'E', b'e', body).find(is_end) else {
            self.skip_to(self.text.len());
            return;
        };
        let is_base64 = |byte: &u8| byte.is_ascii_alphanumeric() || *byte <= b' ' || b"+/=".contains(byte);
        if let Some(at) = body[..end].iter().position(|byte| !is_base64(byte)) {
            let start = self.text.len() - body.len();
            self.findings.add(&codes::SIGNATURE_FORM, (), Spot::at(start + at), || {
                say(
                    "The SIGNATURE section contains text that is not Base64.",
                    "Write only the Base64 of the CMS signature, with no -----BEGIN----- and -----END----- lines.",
                )
            });
        }
        let rest =
            symbol(b';')(scan::literal(&body[end..], b"ENDSEC").unwrap_or(&[])).map_or(&[][..], |(rest, ())| rest);
        self.skip_to(self.text.len() - rest.len());
        self.sections.open = None;
    }

    pub(super) fn conflict(&mut self, mark: u8) {
        self.findings.add(&codes::MERGE_CONFLICT, Cause::Conflict, Spot::at(self.offset()), recovery::merge_conflict);
        self.sections.is_in_conflict = mark != b'>';
        self.skip_to(self.offset() + memchr::memchr2(b'\n', b'\r', self.rest).unwrap_or(self.rest.len()));
    }

    pub(super) fn text_before_start(&mut self) {
        let text = self.text;
        let offset = self.offset();
        let is_start = |&at: &usize| {
            recovery::is_line_start(text, at)
                && text[at].is_ascii_graphic()
                && (scan::literal(&text[at..], b"ISO-10303-21").is_some()
                    || recovery::starts_statement(&text[at..], None))
        };
        if !self.sections.is_in_conflict {
            let help = "Remove the text. A STEP file starts with ISO-10303-21;";
            self.structure(offset, "text-before-start", "There is text before the start of the file.".into(), help);
        }
        self.skip_to((offset + 1..text.len()).find(is_start).unwrap_or(text.len()));
    }

    pub(super) fn text_after_end(&mut self) {
        let message = match grammar::marker(self.rest) {
            Ok((_, Marker::Start)) => "A second file starts after END-ISO-10303-21;. It was not read.",
            _ => "There is text after END-ISO-10303-21;. It was not read.",
        };
        if !self.sections.is_in_conflict {
            // Only records, of a second file or pasted at the end, are data that was not read.
            let grade = if self.rest.contains(&b'=') { Grade::Review } else { Grade::Harmless };
            self.findings.add(&codes::FILE_STRUCTURE, message, Spot::at(self.offset()), || {
                say(message, "Remove it, or save it as a separate file.").subject("text-after-end").grade(grade)
            });
        }
        self.exchange.has_unread_tail = true;
        self.skip_to(self.text.len());
    }

    pub(super) fn end_of_file(&mut self) {
        let Sections { open, has_ended, is_fragment, reached, .. } = self.sections;
        let end = Spot::at(self.text.trim_ascii_end().len());
        if !self.exchange.is_cut_off && !is_fragment && (open.is_some() || !has_ended) {
            let wording = match open {
                Some(Marker::Signature) => {
                    say("The file is cut off inside its SIGNATURE section.", "Get the file again.")
                }
                Some(open) => recovery::cut_off(&format!("inside its {} section", open.word())),
                None => recovery::cut_off("after a section"),
            };
            self.findings.add(&codes::CUT_OFF, (), end, || wording.clone());
            self.exchange.is_cut_off = !has_ended && (open.is_some() || reached < Some(Marker::Data));
        }
        let Some(offset) = self.sections.unnamed_data else { return };
        if self.sections.data_count > 1 {
            let message = "One of several DATA sections has no name.".into();
            self.header_fault(offset, "data.name", message, "Open each section with DATA('name',('SCHEMA'));");
        } else if let Some(header) = self.exchange.header.as_ref().filter(|header| header.schemas.len() > 1) {
            let message =
                format!("FILE_SCHEMA lists {} for one unnamed DATA section.", counted(header.schemas.len(), "schema"));
            let help = "List one schema, or give each schema its own DATA('name',('SCHEMA')); section.";
            self.header_fault(header.schemas_offset, "file_schema.schema_identifiers", message, help);
        }
    }
}

const FRAME: &str =
    "A STEP file consists of ISO-10303-21; then HEADER; … ENDSEC; then DATA; … ENDSEC; and END-ISO-10303-21;";
const ORDER: &str = "The order is ISO-10303-21, HEADER, ANCHOR, REFERENCE, DATA, END-ISO-10303-21, SIGNATURE. \
    Only DATA and SIGNATURE may repeat.";
