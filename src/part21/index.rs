//! The instances of a file: for each one its offset and its form, found by its name.

use std::ops::Range;

use foldhash::HashMap;

use super::form::{Form, FormId, Status};
use super::keyword::{KeywordCache, KeywordWindow};
use super::names::{Names, SHORT_RECORD};
use super::record::Record;
use super::token::{Kind, Token};
use super::{grammar, scan};
use crate::finding::Id;
use crate::limits;

/// An instance's place in the index, which is file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key(pub u32);

#[derive(Clone, Copy)]
struct Entry {
    offset: u32,
    form: FormId,
}

pub struct Index {
    entries: Vec<Entry>,
    names: Names,
    /// Where the record of an instance with a SCOPE starts, which is after the instances inside it.
    scoped_records: HashMap<Key, u32>,
    pub forms: Vec<Form>,
    /// A signature is a form's keywords, status and kind of mapping, as one string of bytes.
    by_signature: HashMap<Box<[u8]>, FormId>,
    keyword_cache: KeywordCache,
    /// The latest form for each total length of keywords, for the records that `keyword_cache` cannot hold. Hashing
    /// their keywords took about 4% of the time for geometry in WebAssembly.
    recent_forms: [FormId; 64],
    /// The signature being looked up. It is a field so that its memory is used again.
    signature: Vec<u8>,
}

impl Index {
    /// The form of a lost record whose keyword is not known.
    pub const LOST: FormId = FormId(0);
    /// The form of a `#` name in the REFERENCE section.
    pub const EXTERNAL: FormId = FormId(1);
    /// The form of an `@` name. It shares its number with no `#` name, so both kinds are in one index.
    pub const EXTERNAL_VALUE: FormId = FormId(2);

    pub(super) fn new(file_length: usize) -> Self {
        let nameless = |status| Form::new(Vec::new(), false, status);
        Self {
            entries: Vec::with_capacity(file_length / SHORT_RECORD),
            names: Names::new(file_length),
            scoped_records: HashMap::default(),
            forms: vec![nameless(Status::Lost), nameless(Status::External), nameless(Status::External)],
            by_signature: HashMap::default(),
            keyword_cache: KeywordCache::new(),
            recent_forms: [Self::LOST; _],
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

    /// What a token of a `#` or `@` name refers to. `@1` is not `#1`.
    #[inline(always)]
    pub fn target(&self, token: Token, text: &[u8]) -> Option<Key> {
        let key = self.find(token.name(text))?;
        let form = self.form_id(key);
        // It is not known which sign a lost record had.
        (token.is(Kind::ValueName) == (form == Self::EXTERNAL_VALUE) || form == Self::LOST).then_some(key)
    }

    /// The last instance that starts at or before an offset.
    pub fn last_before(&self, offset: usize) -> Option<Key> {
        let count = self.entries.partition_point(|entry| entry.offset as usize <= offset);
        count.checked_sub(1).map(|last| Key(last as u32))
    }

    /// Where the instance's name is in the text.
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
        if !self.form(key).is_kept() {
            return None;
        }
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
        let keyword = cacheable_keyword(record, status);
        if let Some(form) = keyword.and_then(|keyword| self.keyword_cache.get(keyword)) {
            return Some(form);
        }
        let form = self.form_of_any(record, status)?;
        if let Some(keyword) = keyword {
            self.keyword_cache.set(keyword, form);
        }
        Some(form)
    }

    fn form_of_any(&mut self, record: &Record<'_>, status: Status) -> Option<FormId> {
        let length: usize = record.parts.iter().map(|part| part.keyword_end - part.offset).sum();
        let slot = length % self.recent_forms.len();
        let recent = &self.forms[self.recent_forms[slot].0 as usize];
        if recent.status != status || recent.is_complex != record.is_complex || !recent.is_written_as(record) {
            let keywords = record.parts.iter().map(|part| record.keyword(part));
            self.recent_forms[slot] = self.form_with(keywords, record.is_complex, status)?;
        }
        Some(self.recent_forms[slot])
    }

    /// The form of a lost simple record. These may use only half of the limit, to leave room for kept records.
    pub(super) fn lost_form(&mut self, keyword: &[u8]) -> FormId {
        if self.forms.len() >= limits::ENTITY_KINDS / 2 {
            return Self::LOST;
        }
        self.form_with(std::iter::once(keyword), false, Status::Lost).unwrap_or(Self::LOST)
    }

    fn form_with(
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
        // The three forms without keywords do not count.
        if self.forms.len() >= limits::ENTITY_KINDS + 3 {
            return None;
        }
        let form = FormId(self.forms.len() as u32);
        self.by_signature.insert(self.signature.as_slice().into(), form);
        let keywords = keywords.map(|keyword| String::from_utf8_lossy(keyword.as_ref()).into_owned()).collect();
        self.forms.push(Form::new(keywords, is_complex, status));
        Some(form)
    }
}

#[inline(always)]
fn cacheable_keyword<'t>(record: &Record<'t>, status: Status) -> Option<KeywordWindow<'t>> {
    if record.is_complex || status != Status::Kept {
        return None;
    }
    let part = record.parts.first()?;
    KeywordWindow::of(record.text.get(part.offset..)?, part.keyword_end - part.offset)
}
