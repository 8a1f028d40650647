//! Reads a file one statement at a time. Every step consumes some input, so reading always ends.

use nom::Err;

use super::audit::{self, Allowance};
use super::exchange::{Exchange, External, LostRecord};
use super::form::{FormId, Status};
use super::grammar::{self, Expected, Fault, Marker};
use super::header::Header;
use super::index::{Index, Key};
use super::reader::{Reader, Scope};
use super::record::{Record, Value};
use super::sections::Sections;
use super::spaces::SpaceCheck;
use super::token::Kinds;
use super::{header, recovery, scan};
use crate::finding::{Findings, Id, Spot, codes, say};
use crate::limits;
use crate::text::Characters;
use crate::text::wording::{grouped, quoted};

/// An instance just read. Its values are in the reader's record.
#[derive(Clone, Copy)]
pub struct Instance {
    pub key: Key,
    pub name: Id,
    pub form: FormId,
}

impl<'t, 'f> Reader<'t, 'f> {
    /// Reads the header.
    pub fn new(text: &'t [u8], characters: Characters, findings: &'f mut Findings) -> Self {
        let mut reader = Self {
            record: Record::new(text),
            exchange: Exchange::new(text.len()),
            findings,
            text,
            rest: text,
            sections: Sections::default(),
            spaces: SpaceCheck::new(characters),
            allowance: Allowance { raw_text: true, constants: true },
            header_records: Vec::new(),
            scopes: Vec::new(),
            recovery_budget: limits::RECOVERY_PASSES * text.len() as u64 + 1_000_000,
        };
        while reader.is_in_header() {
            reader.statement();
            reader.spaces.check_to(text, reader.offset(), None, reader.findings);
        }
        reader.exchange.header = header::read(&reader.header_records, &reader.sections, reader.findings);
        let header = reader.exchange.header.as_ref();
        let is_edition_3 = header.and_then(Header::edition) == Some(3);
        reader.allowance = Allowance {
            raw_text: is_edition_3 || characters != Characters::BeyondAscii,
            constants: header.is_some_and(Header::allows_constants),
        };
        for record in &reader.header_records {
            audit::audit(record, None, reader.allowance, reader.findings);
        }
        reader
    }

    pub fn header_records(&mut self) -> Vec<Record<'t>> {
        std::mem::take(&mut self.header_records)
    }

    fn is_in_header(&mut self) -> bool {
        self.rest = scan::separators(self.rest);
        let opens_later_section = |(_, marker)| (Marker::Anchor..=Marker::Signature).contains(&marker);
        !self.rest.is_empty()
            && grammar::definition(self.rest).is_err()
            && !grammar::marker(self.rest).is_ok_and(opens_later_section)
    }

    /// Reads one statement, and gives it if it is an instance that was kept.
    pub fn next_statement(&mut self) -> Option<Instance> {
        self.rest = match self.rest {
            [b'\r', b'\n', b'#', ..] => &self.rest[2..],
            [b'\n', b'#', ..] => &self.rest[1..],
            other => scan::separators(other),
        };
        let instance = match self.rest {
            [] => None,
            [b'#', ..] if self.sections.open == Some(Marker::Data) => self.instance(),
            _ => self.statement(),
        };
        self.spaces.check_to(self.text, self.offset(), instance.map(|instance| instance.name), self.findings);
        instance
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn finish(mut self) -> Exchange {
        self.close_scopes();
        self.end_of_file();
        self.exchange
    }

    fn statement(&mut self) -> Option<Instance> {
        let input = self.rest;
        let section = self.sections.open;
        if let Some(mark) = recovery::conflict_marker(self.text, self.offset()) {
            self.conflict(mark);
        } else if let Ok((rest, marker)) = grammar::marker(input) {
            self.close_scopes();
            self.marker(marker, rest);
        } else if self.sections.has_ended {
            self.text_after_end();
        } else if section == Some(Marker::Reference) && !self.is_entity_instance() {
            self.external();
        } else if section == Some(Marker::Anchor) && !self.is_entity_instance() {
            self.anchor();
        } else if input.starts_with(b"#") && (self.sections.has_started() || grammar::definition(input).is_ok()) {
            self.assume_open(Marker::Data);
            return self.instance();
        } else if !self.scopes.is_empty() && scan::literal(input, b"ENDSCOPE").is_some() {
            return self.scope_owner();
        } else if self.sections.may_hold_header() && grammar::starts_simple_record(input)
            || !self.sections.has_started() && recovery::starts_header_record(input)
            || section == Some(Marker::Header)
        {
            self.assume_open(Marker::Header);
            self.header_record();
        } else if !self.sections.has_started() {
            self.text_before_start();
        } else {
            self.lose_statement(Err::Error(Fault::at(input, Expected::Record)));
        }
        None
    }

    fn is_entity_instance(&self) -> bool {
        self.rest.starts_with(b"#")
            && grammar::definition(self.rest).is_ok_and(|(rest, _)| !scan::separators(rest).starts_with(b"<"))
    }

    /// ENTITY_INSTANCE
    #[inline(always)]
    fn instance(&mut self) -> Option<Instance> {
        let offset = self.offset();
        let (body, name) = match grammar::definition(self.rest) {
            Ok(parsed) => parsed,
            Err(fault) => {
                self.lose_statement(fault);
                return None;
            }
        };
        let parsed = match self.record.entity_record(body) {
            Ok(([b';', rest @ ..], ())) => Ok((rest, ())),
            other => other.and_then(|(rest, ())| self.semicolon(rest)),
        };
        match parsed {
            Ok((rest, ())) => self.rest = rest,
            Err(fault) => {
                self.open_scope_or_lose(fault, name, body);
                return None;
            }
        }
        let is_suspect = name.0 == 0 || self.exchange.index.find(name).is_some();
        if is_suspect && !self.check_name(name, offset) {
            self.exchange.other_records.push(offset as u32..self.offset() as u32);
            return None;
        }
        let form = self.keep(name, offset)?;
        Some(Instance { key: self.exchange.index.add(name, offset, form), name, form })
    }

    #[inline(always)]
    fn keep(&mut self, name: Id, offset: usize) -> Option<FormId> {
        audit::audit(&self.record, Some(name), self.allowance, self.findings);
        let form = self.exchange.index.form_of(&self.record, self.sections.status());
        match form {
            None => self.too_many_kinds(offset),
            Some(form) if self.record.is_complex && !self.exchange.index.forms[form.0 as usize].is_in_order => {
                audit::audit_order(&self.record, name, self.findings);
            }
            Some(_) => {}
        }
        form
    }

    #[cold]
    fn too_many_kinds(&mut self, offset: usize) {
        let limit = grouped(limits::ENTITY_KINDS as u64);
        self.give_up(
            offset,
            "entity-kinds",
            format!("The file has more than {limit} kinds of entity, which is steplens's limit."),
        );
    }

    /// Reports a name that is zero or already defined. Gives whether the record can be kept under it.
    #[cold]
    fn check_name(&mut self, name: Id, offset: usize) -> bool {
        let index = &self.exchange.index;
        let spot = Spot::within(offset, name);
        if name.0 == 0 {
            self.findings.add(&codes::INSTANCE_NAME, (), spot, || {
                say("An instance is named #0.", "Number instances from #1. ISO 10303-21 does not allow zero.")
            });
        }
        if index.find(name).is_none_or(|first| index.form(first).status == Status::Lost) {
            return true;
        }
        self.exchange.duplicates += 1;
        if !self.sections.is_in_conflict {
            self.findings.add(&codes::DUPLICATE_NAME, (), spot, || {
                say(
                    format!("{name} is defined a second time. The first definition was kept."),
                    "ISO 10303-21 requires a different name for each instance, across all sections.",
                )
            });
        }
        false
    }

    #[cold]
    fn open_scope_or_lose(&mut self, fault: Err<Fault>, name: Id, body: &'t [u8]) {
        let Ok((rest, ())) = grammar::special("&SCOPE")(body) else { return self.lose(fault, Some(name), body) };
        let offset = self.offset();
        let key = self.check_name(name, offset).then(|| self.exchange.index.add(name, offset, Index::LOST));
        self.scopes.push(Scope { name, key });
        self.rest = rest;
    }

    /// The record after ENDSCOPE, which belongs to the instance that opened the scope.
    fn scope_owner(&mut self) -> Option<Instance> {
        let Scope { name, key } = self.scopes.pop()?;
        self.record.clear();
        let parsed = grammar::scope_end(self.rest).and_then(|(body, ())| {
            let (rest, ()) = self.record.entity_record(body)?;
            self.semicolon(rest).map(|(rest, ())| (rest, self.text.len() - body.len()))
        });
        let (rest, offset) = match parsed {
            Ok(parsed) => parsed,
            Err(fault) => {
                self.recover(fault, Some(name));
                return None;
            }
        };
        self.pass_other_record(rest);
        let key = key?;
        let form = self.keep(name, offset)?;
        self.exchange.index.close_scope(key, offset, form);
        Some(Instance { key, name, form })
    }

    fn close_scopes(&mut self) {
        for Scope { name, key } in std::mem::take(&mut self.scopes) {
            let offset = key.map_or(self.offset(), |key| self.exchange.index.offset(key));
            self.exchange.lost.push(LostRecord { span: offset as u32..offset as u32, form: Index::LOST });
            self.findings.add(&codes::FILE_STRUCTURE, "scope", Spot::within(offset, name), || {
                say(
                    format!("The SCOPE of {name} is never closed."),
                    "Write ENDSCOPE and then the instance's own record.",
                )
                .subject("scope")
            });
        }
    }

    fn header_record(&mut self) {
        self.record.clear();
        match self.record.simple_record(self.rest).and_then(|(rest, ())| self.semicolon(rest)) {
            Ok((rest, ())) if self.header_records.len() < limits::ENTITY_KINDS => {
                self.pass_other_record(rest);
                self.header_records.push(self.record.clone());
            }
            Ok(_) => {
                let limit = grouped(limits::ENTITY_KINDS as u64);
                self.give_up(
                    self.offset(),
                    "header-records",
                    format!("The header has more than {limit} records, which is steplens's limit."),
                );
            }
            Err(fault) => self.recover(fault, None),
        }
    }

    fn anchor(&mut self) {
        let spot = Spot::at(self.offset());
        let parsed = self.record.anchor(self.rest).and_then(|(rest, name)| Ok((self.semicolon(rest)?.0, name)));
        let (rest, name) = match parsed {
            Ok(parsed) => parsed,
            Err(fault) => return self.recover(fault, None),
        };
        self.pass_other_record(rest);
        audit::audit(&self.record, None, self.allowance, self.findings);
        let uses = self.record.values().map(Value::token).filter(|token| token.is_among(Kinds::NAMES));
        self.exchange.anchored.extend(uses);
        let name = uri(name);
        if self.exchange.anchors.contains(&name) {
            self.findings.add(&codes::DUPLICATE_NAME, "anchor", spot, || {
                say(
                    format!("The anchor {} is defined a second time.", quoted(&name)),
                    "Give each anchor a different name.",
                )
                .subject("anchor")
            });
        }
        self.exchange.anchors.insert(name);
    }

    fn external(&mut self) {
        let offset = self.offset();
        let is_value = self.rest.starts_with(b"@");
        self.record.clear();
        match grammar::reference(self.rest).and_then(|(rest, parts)| Ok((self.semicolon(rest)?.0, parts))) {
            Ok((rest, (name, address))) => {
                if is_value {
                    self.require_edition(3, "value-name", "a name that starts with @", "4;3");
                }
                self.pass_other_record(rest);
                audit::audit(&self.record, Some(name), self.allowance, self.findings);
                if self.check_name(name, offset) {
                    let form = if is_value { Index::EXTERNAL_VALUE } else { Index::EXTERNAL };
                    self.exchange.index.add(name, offset, form);
                    self.exchange.externals.push(External { name, is_value, uri: uri(address), offset });
                }
            }
            Err(fault) => self.lose_statement(fault),
        }
    }

    /// For a statement that failed before any keyword.
    fn lose_statement(&mut self, fault: Err<Fault>) {
        self.record.clear();
        self.lose(fault, recovery::intended_name(self.rest), &[]);
    }

    /// Keeps the name and keyword of a record that failed, so that its absence causes no other findings.
    #[cold]
    fn lose(&mut self, fault: Err<Fault>, name: Option<Id>, body: &[u8]) {
        let offset = self.offset();
        let body = scan::skip_blanks(body);
        let index = &mut self.exchange.index;
        let form = if grammar::starts_simple_record(body) {
            let keyword_length = body.len() - scan::word(body).rest.len();
            index.lost_form(&scan::plain_word(&body[..keyword_length]))
        } else {
            Index::LOST
        };
        if let Some(name) = name.filter(|&name| index.find(name).is_none()) {
            index.add(name, offset, form);
        }
        let lost_before = self.exchange.lost.len();
        self.recover(fault, name);
        for lost in &mut self.exchange.lost[lost_before..] {
            lost.form = form;
        }
    }
}

fn uri(written: &[u8]) -> String {
    String::from_utf8_lossy(&scan::without_line_ends(written)).into_owned()
}
