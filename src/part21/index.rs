//! Eight bytes for each instance, and the way from a name to them.

use std::ops::Range;

use foldhash::HashMap;

use super::keyword::{Familiar, Glimpse, is_same};
use super::names::{Names, SHORT_RECORD};
use super::record::Record;
use super::{grammar, scan};
use crate::finding::Id;
use crate::limits;

/// An instance's place in the index, which is file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Kept,
    /// Kept, in a DATA section that another schema governs.
    Foreign,
    /// Its name is known, so that uses of it raise no second finding.
    Lost,
    /// Declared in the REFERENCE section.
    External,
}

/// What instances written with the same keywords have in common.
pub struct Form {
    /// In upper case and in the order written.
    pub keywords: Vec<String>,
    pub is_complex: bool,
    pub status: Status,
    pub count: usize,
}

impl Form {
    pub fn is_kept(&self) -> bool {
        matches!(self.status, Status::Kept | Status::Foreign)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    offset: u32,
    form: FormId,
}

const RECENT: usize = 1024;

pub struct Index {
    entries: Vec<Entry>,
    names: Names,
    /// Where the record of an instance with a SCOPE starts, which is after the instances inside it.
    scoped_records: HashMap<Key, u32>,
    pub forms: Vec<Form>,
    by_signature: HashMap<Box<[u8]>, FormId>,
    /// Spares nearly every simple record the map.
    familiar: Familiar,
    /// Spares most others. It is indexed by a mix of their keywords' lengths.
    recent: Vec<FormId>,
    signature: Vec<u8>,
}

impl Index {
    /// The form of a lost record whose keyword is not known.
    pub const LOST: FormId = FormId(0);
    pub const EXTERNAL: FormId = FormId(1);

    pub(super) fn new(file_length: usize) -> Self {
        let nameless = |status| Form { keywords: Vec::new(), is_complex: false, status, count: 0 };
        Self {
            entries: Vec::with_capacity(file_length / SHORT_RECORD),
            names: Names::new(file_length),
            scoped_records: HashMap::default(),
            forms: vec![nameless(Status::Lost), nameless(Status::External)],
            by_signature: HashMap::default(),
            familiar: Familiar::new(),
            recent: vec![Self::LOST; RECENT],
            signature: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        (0..self.entries.len() as u32).map(Key)
    }

    #[inline(always)]
    pub fn find(&self, Id(name): Id) -> Option<Key> {
        self.names.find(name).map(Key)
    }

    /// Where the instance's name stands.
    pub fn offset(&self, key: Key) -> usize {
        self.entries[key.0 as usize].offset as usize
    }

    #[inline(always)]
    pub fn form_id(&self, key: Key) -> FormId {
        self.entries[key.0 as usize].form
    }

    pub fn form(&self, key: Key) -> &Form {
        &self.forms[self.form_id(key).0 as usize]
    }

    pub fn name(&self, text: &[u8], key: Key) -> Id {
        Id(scan::name_at(text, self.offset(key)))
    }

    /// Adds each key of the range to the list of its form, where there is one.
    #[inline(never)]
    pub fn sort_into(&self, lists: &mut [Option<Vec<Key>>], keys: Range<usize>) {
        for key in keys {
            if let Some(list) = &mut lists[self.entries[key].form.0 as usize] {
                list.push(Key(key as u32));
            }
        }
    }

    /// Parses a kept instance again, and gives the offset where it ends. Any other leaves the record empty.
    pub fn read(&self, key: Key, record: &mut Record<'_>) -> Option<usize> {
        record.clear();
        self.form(key).is_kept().then_some(())?;
        let text = record.text;
        let body = match self.scoped_records.get(&key) {
            Some(&offset) => &text[offset as usize..],
            None => grammar::definition(&text[self.offset(key)..]).ok()?.0,
        };
        record.entity_record(body).ok().map(|(rest, ())| text.len() - rest.len())
    }

    #[inline(always)]
    pub(super) fn add(&mut self, Id(name): Id, offset: usize, form: FormId) -> Key {
        let key = self.entries.len() as u32;
        self.entries.push(Entry { offset: offset as u32, form });
        self.forms[form.0 as usize].count += 1;
        self.names.add(name, key, offset);
        Key(key)
    }

    /// Gives an instance that opened a SCOPE its record.
    pub(super) fn close_scope(&mut self, key: Key, record_offset: usize, form: FormId) {
        let before = std::mem::replace(&mut self.entries[key.0 as usize].form, form);
        self.forms[before.0 as usize].count -= 1;
        self.forms[form.0 as usize].count += 1;
        self.scoped_records.insert(key, record_offset as u32);
    }

    /// `None` when the file has more forms than the limit.
    #[inline(always)]
    pub(super) fn form_of(&mut self, record: &Record<'_>, status: Status) -> Option<FormId> {
        if let Some(glimpse) = glimpse_of(record, status)
            && let Some(form) = self.familiar.get(glimpse)
        {
            return Some(form);
        }
        self.unfamiliar_form_of(record, status)
    }

    #[inline(never)]
    fn unfamiliar_form_of(&mut self, record: &Record<'_>, status: Status) -> Option<FormId> {
        let mut lengths = 0;
        for part in &record.parts {
            lengths = (lengths * 31 + part.keyword_end - part.offset) % RECENT;
        }
        let form = &self.forms[self.recent[lengths].0 as usize];
        let mut is_recent =
            (form.status, form.is_complex, form.keywords.len()) == (status, record.is_complex, record.parts.len());
        for (part, keyword) in record.parts.iter().zip(&form.keywords) {
            is_recent = is_recent && is_same(record.written_keyword(part), keyword.as_bytes());
        }
        if !is_recent {
            let keywords = record.parts.iter().map(|part| record.keyword(part));
            self.recent[lengths] = self.form_with(keywords, record.is_complex, status)?;
        }
        if let Some(glimpse) = glimpse_of(record, status) {
            self.familiar.set(glimpse, self.recent[lengths]);
        }
        Some(self.recent[lengths])
    }

    #[inline(never)]
    pub(super) fn form_with(
        &mut self,
        keywords: impl Iterator<Item = impl AsRef<[u8]>> + Clone,
        is_complex: bool,
        status: Status,
    ) -> Option<FormId> {
        self.signature.clear();
        for keyword in keywords.clone() {
            self.signature.extend(keyword.as_ref());
            self.signature.extend([b' ', u8::from(is_complex), status as u8]);
        }
        if let Some(&form) = self.by_signature.get(self.signature.as_slice()) {
            return Some(form);
        }
        if self.forms.len() >= limits::ENTITY_KINDS + 2 {
            return None;
        }
        let form = FormId(self.forms.len() as u32);
        self.by_signature.insert(self.signature.as_slice().into(), form);
        let keywords = keywords.map(|keyword| String::from_utf8_lossy(keyword.as_ref()).into_owned()).collect();
        self.forms.push(Form { keywords, is_complex, status, count: 0 });
        Some(form)
    }
}

#[inline(always)]
fn glimpse_of<'t>(record: &Record<'t>, status: Status) -> Option<Glimpse<'t>> {
    let ([part], false, Status::Kept) = (record.parts.as_slice(), record.is_complex, status) else { return None };
    Glimpse::of(record.text.get(part.offset..)?, part.keyword_end - part.offset)
}
