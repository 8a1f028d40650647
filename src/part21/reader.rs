//! Reads a file one statement at a time. Each turn consumes input, whatever the input is.

use nom::Err;

use super::audit::{self, Allowance};
use super::grammar::{self, Expected, Fault, Marker, Parsed, symbol};
use super::index::{FormId, Index, Key, Status};
use super::record::{Quirk, Record};
use super::recovery::{self, Cause, Failed, LIMIT_HELP};
use super::sections::Sections;
use super::{Exchange, External, Kind, LostRecord, header, scan};
use crate::finding::{Findings, Id, Spot, codes, say};
use crate::limits;
use crate::text::wording::{grouped, quoted};

/// An instance just read. Its values are in the reader's record.
#[derive(Clone, Copy)]
pub struct Instance {
    pub key: Key,
    pub name: Id,
    pub form: FormId,
}

pub struct Reader<'t, 'f> {
    pub record: Record<'t>,
    pub exchange: Exchange,
    pub findings: &'f mut Findings,
    pub(super) text: &'t [u8],
    pub(super) rest: &'t [u8],
    pub(super) sections: Sections,
    pub(super) allowance: Allowance,
    pub(super) header_records: Vec<Record<'t>>,
    /// The instances whose SCOPE is open; `None` for one whose name was taken.
    scopes: Vec<(Id, Option<Key>)>,
    recovery_budget: u64,
}

impl<'t, 'f> Reader<'t, 'f> {
    /// Reads the header. `has_raw_text` says that characters beyond ASCII occur and are not yet reported.
    pub fn new(text: &'t [u8], has_raw_text: bool, findings: &'f mut Findings) -> Self {
        let mut reader = Self {
            record: Record::new(text),
            exchange: Exchange::new(text.len()),
            findings,
            text,
            rest: text,
            sections: Sections::default(),
            allowance: Allowance { raw_text: true, constants: true },
            header_records: Vec::new(),
            scopes: Vec::new(),
            recovery_budget: limits::RECOVERY_PASSES * text.len() as u64 + 1_000_000,
        };
        while reader.is_in_header() {
            reader.statement();
        }
        reader.exchange.header = header::read(&reader.header_records, &reader.sections, reader.findings);
        let is_edition_3 = reader.exchange.header.as_ref().and_then(header::Header::edition) == Some(3);
        reader.allowance = Allowance { raw_text: is_edition_3 || !has_raw_text, constants: is_edition_3 };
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

    /// How many bytes are read.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Reads one statement, and gives it if it is an instance that was kept.
    #[inline(never)]
    pub fn next_statement(&mut self) -> Option<Instance> {
        self.rest = match self.rest {
            [b'\r', b'\n', b'#', ..] => &self.rest[2..],
            [b'\n', b'#', ..] => &self.rest[1..],
            other => scan::separators(other),
        };
        match self.rest {
            [] => None,
            [b'#', ..] if self.sections.open == Some(Marker::Data) => self.instance(),
            _ => self.statement(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn finish(mut self) -> Exchange {
        self.close_scopes();
        self.end_of_file();
        self.exchange
    }

    #[inline(never)]
    fn statement(&mut self) -> Option<Instance> {
        let (input, section) = (self.rest, self.sections.open);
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
            || section == Some(Marker::Header)
        {
            self.assume_open(Marker::Header);
            self.header_record();
        } else if !self.sections.has_started() {
            self.text_before_start();
        } else {
            self.record.clear();
            self.lose(Err::Error(Fault::at(input, Expected::Record)), recovery::intended_name(input), &[]);
        }
        None
    }

    fn is_entity_instance(&self) -> bool {
        self.rest.starts_with(b"#")
            && grammar::definition(self.rest).is_ok_and(|(rest, _)| !scan::separators(rest).starts_with(b"<"))
    }

    /// The `;` after a record. One that is missing before the next statement is supplied.
    #[inline(never)]
    pub(super) fn semicolon(&mut self, input: &'t [u8]) -> Parsed<'t> {
        symbol(b';')(input).or_else(|fault| {
            if !recovery::starts_statement(scan::separators(input), self.sections.open) {
                return Err(fault);
            }
            self.record.quirks.push((Quirk::MissingSemicolon, self.text.len() - input.len()));
            Ok((input, ()))
        })
    }

    /// ENTITY_INSTANCE
    #[inline(always)]
    fn instance(&mut self) -> Option<Instance> {
        let offset = self.offset();
        let (body, name) = match grammar::definition(self.rest) {
            Ok(parsed) => parsed,
            Err(fault) => {
                self.record.clear();
                return self.lose(fault, recovery::intended_name(self.rest), &[]);
            }
        };
        let parsed = match self.record.entity_record(body) {
            Ok(([b';', rest @ ..], ())) => Ok((rest, ())),
            other => other.and_then(|(rest, ())| self.semicolon(rest)),
        };
        match parsed {
            Ok((rest, ())) => self.rest = rest,
            Err(fault) => return self.scope_or_loss(fault, name, body),
        }
        if name.0 == 0 || self.exchange.index.find(name).is_some() {
            self.is_name_free(name, offset).then_some(())?;
        }
        let form = self.keep(name, offset)?;
        Some(Instance { key: self.exchange.index.add(name, offset, form), name, form })
    }

    #[inline(always)]
    fn keep(&mut self, name: Id, offset: usize) -> Option<FormId> {
        audit::audit(&self.record, Some(name), self.allowance, self.findings);
        let form = self.exchange.index.form_of(&self.record, self.sections.status());
        if form.is_none() {
            self.too_many_kinds(offset);
        }
        form
    }

    #[cold]
    #[inline(never)]
    fn too_many_kinds(&mut self, offset: usize) {
        let limit = grouped(limits::ENTITY_KINDS as u64);
        self.give_up(offset, format!("The file has more than {limit} kinds of entity, which is steplens's limit."));
    }

    #[cold]
    #[inline(never)]
    fn give_up(&mut self, offset: usize, reason: String) {
        self.findings.add(&codes::LIMIT_EXCEEDED, &reason, Spot::at(offset), || {
            say(format!("{reason} The rest was not read."), LIMIT_HELP)
        });
        self.exchange.is_cut_off = true;
        self.rest = &[];
    }

    #[cold]
    #[inline(never)]
    fn is_name_free(&mut self, name: Id, offset: usize) -> bool {
        let (index, spot) = (&self.exchange.index, Spot::within(offset, name));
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
                    "Give each instance a name of its own, across all sections. ISO 10303-21 demands it.",
                )
            });
        }
        false
    }

    #[cold]
    #[inline(never)]
    fn scope_or_loss(&mut self, fault: Err<Fault>, name: Id, body: &'t [u8]) -> Option<Instance> {
        let Ok((rest, ())) = grammar::special("&SCOPE")(body) else { return self.lose(fault, Some(name), body) };
        let offset = self.offset();
        let key = self.is_name_free(name, offset).then(|| self.exchange.index.add(name, offset, Index::LOST));
        self.scopes.push((name, key));
        self.rest = rest;
        None
    }

    /// The record after ENDSCOPE, which belongs to the instance that opened the scope.
    fn scope_owner(&mut self) -> Option<Instance> {
        let (name, key) = self.scopes.pop()?;
        self.record.clear();
        let parsed = grammar::scope_end(self.rest).and_then(|(body, ())| {
            let (rest, ()) = self.record.entity_record(body)?;
            self.semicolon(rest).map(|(rest, ())| (rest, self.text.len() - body.len()))
        });
        let (rest, offset) = parsed.map_err(|fault| self.recover(fault, Some(name))).ok()?;
        self.rest = rest;
        let (key, form) = (key?, self.keep(name, offset)?);
        self.exchange.index.close_scope(key, offset, form);
        Some(Instance { key, name, form })
    }

    fn close_scopes(&mut self) {
        for (name, key) in std::mem::take(&mut self.scopes) {
            let offset = key.map_or(self.offset(), |key| self.exchange.index.offset(key));
            self.exchange.lost.push(LostRecord { span: offset as u32..offset as u32, form: Index::LOST });
            self.findings.add(&codes::FILE_STRUCTURE, "scope", Spot::within(offset, name), || {
                say(
                    format!("The SCOPE of {name} is never closed."),
                    "Write ENDSCOPE and then the instance's own record.",
                )
            });
        }
    }

    fn header_record(&mut self) {
        self.record.clear();
        match self.record.simple_record(self.rest).and_then(|(rest, ())| self.semicolon(rest)) {
            Ok((rest, ())) if self.header_records.len() < limits::ENTITY_KINDS => {
                self.rest = rest;
                self.header_records.push(self.record.clone());
            }
            Ok(_) => {
                let limit = grouped(limits::ENTITY_KINDS as u64);
                self.give_up(
                    self.offset(),
                    format!("The header has more than {limit} records, which is steplens's limit."),
                );
            }
            Err(fault) => self.recover(fault, None),
        }
    }

    fn anchor(&mut self) {
        let spot = Spot::at(self.offset());
        let parsed = self.record.anchor(self.rest).and_then(|(rest, name)| Ok((self.semicolon(rest)?.0, name)));
        let Ok((rest, name)) = parsed.map_err(|fault| self.recover(fault, None)) else { return };
        self.rest = rest;
        audit::audit(&self.record, None, self.allowance, self.findings);
        let uses = self.record.values().filter_map(|value| Some((value.reference()?, value.offset())));
        self.exchange.anchored.extend(uses);
        let name = uri(name);
        if self.exchange.anchors.contains(&name) {
            self.findings.add(&codes::DUPLICATE_NAME, "anchor", spot, || {
                say(
                    format!("The anchor {} is defined a second time.", quoted(&name)),
                    "Give each anchor a name of its own.",
                )
            });
        }
        self.exchange.anchors.insert(name);
    }

    fn external(&mut self) {
        let (offset, is_value) = (self.offset(), self.rest.starts_with(b"@"));
        self.record.clear();
        match grammar::reference(self.rest).and_then(|(rest, parts)| Ok((self.semicolon(rest)?.0, parts))) {
            Ok((rest, (name, address))) => {
                self.rest = rest;
                audit::audit(&self.record, Some(name), self.allowance, self.findings);
                if self.is_name_free(name, offset) {
                    self.exchange.index.add(name, offset, Index::EXTERNAL);
                    self.exchange.externals.push(External { name, is_value, uri: uri(address), offset });
                }
            }
            Err(fault) => _ = self.lose(fault, recovery::intended_name(self.rest), &[]),
        }
    }

    /// Keeps the name and keyword of a record that failed, so that nothing else is blamed for its absence.
    #[cold]
    #[inline(never)]
    fn lose(&mut self, fault: Err<Fault>, name: Option<Id>, body: &[u8]) -> Option<Instance> {
        let (offset, body, lost_before) = (self.offset(), scan::skip_blanks(body), self.exchange.lost.len());
        let index = &mut self.exchange.index;
        let keyword = scan::plain_word(&body[..body.len() - scan::word(body).rest.len()]);
        let form = (grammar::starts_simple_record(body) && index.forms.len() < limits::ENTITY_KINDS / 2)
            .then(|| index.form_with([&keyword].into_iter(), false, Status::Lost))
            .flatten()
            .unwrap_or(Index::LOST);
        if let Some(name) = name.filter(|&name| index.find(name).is_none()) {
            index.add(name, offset, form);
        }
        self.recover(fault, name);
        self.exchange.lost[lost_before..].iter_mut().for_each(|lost| lost.form = form);
        None
    }

    /// Reports the statement that starts at the reader's position as lost, and moves past it.
    #[cold]
    #[inline(never)]
    pub(super) fn recover(&mut self, error: Err<Fault>, instance: Option<Id>) {
        let (Err::Error(fault) | Err::Failure(fault)) = error else { return self.rest = &[] };
        let (text, start) = (self.text, self.offset());
        let offset = text.len() - fault.remaining as usize;
        let resume = recovery::resume(text, start + 1, offset, self.sections.open);
        let strings = self.record.values().filter(|value| value.kind() == Kind::String);
        let spans = strings.map(|value| (value.offset(), value.offset() + value.written().len()));
        let last_string = spans.filter(|&(from, _)| resume.is_none_or(|resume| from < resume)).last();
        let failed = Failed { text, start, fault: offset, expected: fault.expected, last_string, resume };
        let (cause, at) = failed.diagnose();
        let spot = Spot::new(at, instance);
        if cause != Cause::Conflict || resume != Some(at) {
            self.findings.add(cause.code(), cause, spot, || cause.wording(&text[at..]));
        }

        let end = resume.unwrap_or(text.len());
        self.rest = &text[end..];
        self.exchange.is_cut_off |= cause == Cause::CutOff;
        if self.sections.open == Some(Marker::Header) {
            self.sections.has_lost_header_record = true;
            self.exchange.lost_in_header += 1;
        } else if at > start || may_be_record(&text[start..end]) && cause != Cause::UnclosedComment {
            self.exchange.lost.push(LostRecord { span: start as u32..end as u32, form: Index::LOST });
        }

        let is_open_ended = cause == Cause::UnclosedComment || fault.expected == Expected::StringEnd;
        let read_in_vain =
            if is_open_ended || scan::literal(&text[offset..], b"/*").is_some() { text.len() } else { offset };
        match self.recovery_budget.checked_sub(read_in_vain.saturating_sub(end) as u64) {
            Some(left) => self.recovery_budget = left,
            None => {
                self.give_up(end, "So many strings or comments are left open that recovery reached its limit.".into())
            }
        }
    }
}

/// A remark between records may have brackets too.
fn may_be_record(text: &[u8]) -> bool {
    text.contains(&b'(') && memchr::memchr3(b';', b'=', b'#', text).is_some()
}

fn uri(written: &[u8]) -> String {
    String::from_utf8_lossy(&scan::without_line_ends(written)).into_owned()
}
