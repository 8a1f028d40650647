//! Eight bytes for each instance, and the way from a name to them.

use foldhash::HashMap;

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

const ABSENT: u32 = u32::MAX;

pub struct Index {
    entries: Vec<Entry>,
    /// Small names index this table. Its size follows the file's, never the largest name.
    small_names: Vec<u32>,
    small_name_limit: u64,
    large_names: HashMap<u64, u32>,
    /// Where the record of an instance with a SCOPE starts, which is after the instances inside it.
    scoped_records: HashMap<Key, u32>,
    pub forms: Vec<Form>,
    simple_forms: HashMap<Box<[u8]>, FormId>,
    other_forms: HashMap<Box<[u8]>, FormId>,
    signature: Vec<u8>,
}

impl Index {
    /// The form of a lost record whose keyword is not known.
    pub const LOST: FormId = FormId(0);
    pub const EXTERNAL: FormId = FormId(1);

    pub(super) fn new(file_length: usize) -> Self {
        let nameless = |status| Form { keywords: Vec::new(), is_complex: false, status, count: 0 };
        Self {
            entries: Vec::new(),
            small_names: Vec::new(),
            small_name_limit: file_length as u64 / 16 + 1024,
            large_names: HashMap::default(),
            scoped_records: HashMap::default(),
            forms: vec![nameless(Status::Lost), nameless(Status::External)],
            simple_forms: HashMap::default(),
            other_forms: HashMap::default(),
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
        if name < self.small_name_limit {
            self.small_names.get(name as usize).filter(|&&key| key != ABSENT).map(|&key| Key(key))
        } else {
            self.large_names.get(&name).map(|&key| Key(key))
        }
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
        Id(scan::name(&text[self.offset(key) + 1..]).and_then(|(_, name)| name).unwrap_or(0))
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
        if name >= self.small_name_limit {
            self.large_names.insert(name, key);
        } else {
            if name as usize >= self.small_names.len() {
                self.small_names.resize(name as usize + 1024, ABSENT);
            }
            self.small_names[name as usize] = key;
        }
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
        if !record.is_complex
            && status == Status::Kept
            && let Some(&form) = self.simple_forms.get(&*record.keyword(&record.parts[0]))
        {
            return Some(form);
        }
        self.form_with(record.parts.iter().map(|part| record.keyword(part)), record.is_complex, status)
    }

    pub(super) fn form_with(
        &mut self,
        keywords: impl Iterator<Item = impl AsRef<[u8]>> + Clone,
        is_complex: bool,
        status: Status,
    ) -> Option<FormId> {
        let is_simple = !is_complex && status == Status::Kept;
        self.signature.clear();
        for keyword in keywords.clone() {
            self.signature.extend(keyword.as_ref());
            if !is_simple {
                self.signature.extend([b' ', u8::from(is_complex), status as u8]);
            }
        }
        let known = if is_simple { &mut self.simple_forms } else { &mut self.other_forms };
        if let Some(&form) = known.get(self.signature.as_slice()) {
            return Some(form);
        }
        if self.forms.len() >= limits::ENTITY_KINDS + 2 {
            return None;
        }
        let form = FormId(self.forms.len() as u32);
        known.insert(self.signature.as_slice().into(), form);
        let keywords = keywords.map(|keyword| String::from_utf8_lossy(keyword.as_ref()).into_owned()).collect();
        self.forms.push(Form { keywords, is_complex, status, count: 0 });
        Some(form)
    }
}
