//! The state of one pass over a file, and how it continues after a fault. `frame` and `statement` drive it.

use nom::Err;

use super::audit::Allowance;
use super::exchange::{Exchange, LostRecord};
use super::grammar::{Expected, Fault, Marker, Parsed, symbol};
use super::index::{Index, Key};
use super::record::{Quirk, Record};
use super::recovery::{self, Cause, Failed, LIMIT_HELP};
use super::scan;
use super::sections::Sections;
use super::spaces::SpaceCheck;
use super::token::Kind;
use crate::finding::{Findings, Id, Spot, codes, say};

/// An instance whose SCOPE is open.
pub(super) struct Scope {
    pub name: Id,
    /// `None` if the name was already defined.
    pub key: Option<Key>,
}

pub struct Reader<'t, 'f> {
    pub record: Record<'t>,
    pub exchange: Exchange,
    pub findings: &'f mut Findings,
    pub(super) text: &'t [u8],
    pub(super) rest: &'t [u8],
    pub(super) sections: Sections,
    pub(super) spaces: SpaceCheck,
    pub(super) allowance: Allowance,
    pub(super) header_records: Vec<Record<'t>>,
    pub(super) scopes: Vec<Scope>,
    /// How many more bytes may be scanned twice because a string or comment was not closed.
    pub(super) recovery_budget: u64,
}

impl<'t> Reader<'t, '_> {
    /// How many bytes are read.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Moves past text that is not parsed.
    pub(super) fn skip_to(&mut self, offset: usize) {
        self.rest = &self.text[offset..];
        self.spaces.skip_to(offset);
    }

    /// Moves past a record that belongs in [`Exchange::other_records`].
    pub(super) fn pass_other_record(&mut self, rest: &'t [u8]) {
        let start = self.offset();
        self.rest = rest;
        self.exchange.other_records.push(start as u32..self.offset() as u32);
    }

    /// The `;` after a record. If the next statement follows without one, that is only a quirk.
    pub(super) fn semicolon(&mut self, input: &'t [u8]) -> Parsed<'t> {
        symbol(b';')(input).or_else(|fault| {
            if !recovery::starts_statement(scan::separators(input), self.sections.open) {
                return Err(fault);
            }
            self.record.quirk(Quirk::MissingSemicolon, input);
            Ok((input, ()))
        })
    }

    #[cold]
    pub(super) fn give_up(&mut self, offset: usize, subject: &str, reason: String) {
        self.findings.add(&codes::LIMIT_EXCEEDED, &reason, Spot::at(offset), || {
            say(format!("{reason} The rest of the file was not read."), LIMIT_HELP).subject(subject)
        });
        self.exchange.is_cut_off = true;
        self.skip_to(self.text.len());
    }

    /// Reports the statement that starts at the reader's position as lost, and moves past it.
    #[cold]
    pub(super) fn recover(&mut self, error: Err<Fault>, instance: Option<Id>) {
        let (Err::Error(fault) | Err::Failure(fault)) = error else {
            self.skip_to(self.text.len());
            return;
        };
        let text = self.text;
        let start = self.offset();
        let offset = text.len() - fault.remaining as usize;
        let resume = recovery::resume(text, start + 1, offset, self.sections.open);
        let strings = self.record.values().filter(|value| value.kind() == Kind::String);
        let spans = strings.map(|value| value.offset()..value.offset() + value.written().len());
        let last_string = spans.filter(|span| resume.is_none_or(|resume| span.start < resume)).last();
        let failed = Failed { text, start, fault: offset, expected: fault.expected, last_string, resume };
        let (cause, at) = failed.diagnose();
        let spot = Spot::new(at, instance);
        if cause != Cause::Conflict || resume != Some(at) {
            self.findings.add(cause.code(), cause, spot, || cause.wording(&text[at..]));
        }

        let end = resume.unwrap_or(text.len());
        self.skip_to(end);
        self.exchange.is_cut_off |= cause == Cause::CutOff;
        if self.sections.open == Some(Marker::Header) {
            self.sections.has_lost_header_record = true;
            self.exchange.lost_in_header += 1;
        } else if at > start || may_be_record(&text[start..end]) && cause != Cause::UnclosedComment {
            self.exchange.lost.push(LostRecord { span: start as u32..end as u32, form: Index::LOST });
        }

        let is_open_ended = cause == Cause::UnclosedComment || fault.expected == Expected::StringEnd;
        let scanned_to =
            if is_open_ended || scan::literal(&text[offset..], b"/*").is_some() { text.len() } else { offset };
        match self.recovery_budget.checked_sub(scanned_to.saturating_sub(end) as u64) {
            Some(left) => self.recovery_budget = left,
            None => self.give_up(
                end,
                "recovery",
                "Too many strings or comments are not closed, so steplens reached its limit for recovery.".into(),
            ),
        }
    }
}

/// Brackets alone do not show that text is a record, because a remark between records may have them too.
fn may_be_record(text: &[u8]) -> bool {
    text.contains(&b'(') && memchr::memchr3(b';', b'=', b'#', text).is_some()
}
