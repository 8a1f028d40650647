//! The pass that indexes the elements and checks that the text is well-formed. quick-xml finds the markup and
//! matches the tags. Names, characters, entities, prefixes and what stands outside the root are checked here.

use foldhash::{HashMap, HashSet};
use quick_xml::errors::{Error, IllFormedError, SyntaxError};
use quick_xml::events::Event;
use quick_xml::events::attributes::{AttrError, Attribute, Attributes};

use super::lexical::{attribute_value, is_character, is_name, is_space, referenced_character, without_prefix};
use super::references::{Identifiers, ReferenceAttribute};
use super::tree::{Index, Name, Record};
use crate::finding::{Code, Findings, Grade, Spot, Wording, codes, say};
use crate::limits;
use crate::text::wording::{clipped, grouped, quoted};

const PROGRESS_BYTES: usize = 1 << 20;
const REFUSED: &str = "XML readers refuse such a file.";

/// A fault after which the rest of the text cannot be trusted.
struct Stop {
    code: &'static Code,
    offset: usize,
    wording: Wording,
}

impl Stop {
    fn malformed(offset: usize, subject: &str, message: &str, help: &str) -> Box<Self> {
        let wording = say(format!("{message} The rest of the file was not read."), format!("{help} {REFUSED}"));
        Box::new(Self { code: &codes::XML_MALFORMED, offset, wording: wording.subject(subject) })
    }

    fn past_limit(offset: usize, subject: &str, what: String) -> Box<Self> {
        let message = format!("{what}, which is steplens's limit. The rest of the file was not read.");
        let wording = say(message, "Check that the file is what it should be. Real files stay far below this limit.");
        Box::new(Self { code: &codes::LIMIT_EXCEEDED, offset, wording: wording.subject(subject) })
    }
}

/// A namespace prefix that is in scope.
struct Declaration<'t> {
    prefix: &'t str,
    /// How many elements are around the one that declares it.
    depth: usize,
}

struct Reader<'t, 'f> {
    text: &'t str,
    findings: &'f mut Findings,
    index: Index,
    identifiers: Identifiers,
    names: HashMap<String, Name>,
    prefixes: HashSet<&'t str>,
    /// Only the outermost of each prefix.
    declarations: Vec<Declaration<'t>>,
    /// Those of the current tag. It is kept to save allocations.
    attributes: Vec<Attribute<'t>>,
    /// XML 1.1 allows references to control characters.
    is_version_1_1: bool,
}

pub fn read(text: &str, findings: &mut Findings, on_bytes_read: &mut dyn FnMut(usize)) -> (Index, Identifiers) {
    let mut reader = Reader {
        text,
        findings,
        index: Index { names: vec!["".into()], ..Index::default() },
        identifiers: Identifiers::default(),
        names: HashMap::from_iter([(String::new(), 0)]),
        prefixes: HashSet::from_iter(["xml", "xmlns"]),
        declarations: Vec::new(),
        attributes: Vec::new(),
        is_version_1_1: false,
    };
    reader.check_characters();
    if let Err(stop) = reader.read_events(on_bytes_read) {
        reader.findings.add(stop.code, "stop", Spot::at(stop.offset), || stop.wording.clone());
        reader.index.is_incomplete = true;
    }
    let mut index = reader.index;
    for &unclosed in &index.unclosed {
        index.records[unclosed as usize].after = index.records.len() as u32;
    }
    index.records.shrink_to_fit();
    (index, reader.identifiers)
}

impl<'t> Reader<'t, '_> {
    fn read_events(&mut self, on_bytes_read: &mut dyn FnMut(usize)) -> Result<(), Box<Stop>> {
        let mut events = quick_xml::Reader::from_str(self.text);
        events.config_mut().allow_dangling_amp = true;
        events.config_mut().check_comments = true;
        let mut next_progress = PROGRESS_BYTES;
        loop {
            let start = events.buffer_position() as usize;
            if start >= next_progress {
                on_bytes_read(start);
                next_progress = start + PROGRESS_BYTES;
            }
            let event = events.read_event().map_err(|error| self.stop_for(&error, start))?;
            let is_outside_root = self.index.unclosed.is_empty();
            match event {
                Event::Start(tag) => self.open(start, tag.len())?,
                Event::Empty(tag) => {
                    self.open(start, tag.len())?;
                    self.close();
                }
                Event::End(_) => self.close(),
                Event::Text(text) if is_outside_root => {
                    // Control characters have their own finding.
                    if let Some(at) = text.find(|character| character > ' ') {
                        self.report_outside_root(start + at);
                    }
                }
                Event::GeneralRef(_) | Event::CData(_) if is_outside_root => self.report_outside_root(start),
                Event::Text(text) => self.check_text(start, &text),
                Event::GeneralRef(name) => self.check_reference(start, Some(&name)),
                Event::Decl(declaration) => {
                    let version = declaration.version().unwrap_or_default();
                    self.is_version_1_1 = version == "1.1";
                    if start > 0 || !version.starts_with("1.") || declaration.encoding().is_some_and(|it| it.is_err()) {
                        let message = "The XML declaration is faulty, or is not at the very start of the file.";
                        let help = r#"Start the file with <?xml version="1.0" encoding="UTF-8"?>."#;
                        self.report(start, "declaration", message, help);
                    }
                }
                Event::DocType(content) => self.report_document_type(start, &content),
                Event::CData(_) | Event::Comment(_) | Event::PI(_) => {}
                Event::Eof if is_outside_root && !self.index.records.is_empty() => return Ok(()),
                Event::Eof => return Err(self.cut_off()),
            }
        }
    }

    /// `length` is that of the tag without its brackets.
    fn open(&mut self, start: usize, length: usize) -> Result<(), Box<Stop>> {
        let tag = &self.text[start + 1..start + 1 + length];
        let name = tag.split(is_space).next().unwrap_or(tag);
        if !is_name(name) {
            let message = format!("A '<' is followed by {}, which is not the name of an element.", quoted(name));
            return Err(Stop::malformed(start, "name", &message, "In text, write '<' as &lt;."));
        }
        let depth = self.index.unclosed.len();
        if depth == 0 && !self.index.records.is_empty() {
            let message = "Another element follows the end of the root element.";
            return Err(Stop::malformed(start + 1, "outside-root", message, "Put each Uos in a file of its own."));
        }
        if depth == limits::XML_DEPTH {
            let what = format!("Elements are nested more than {} deep", limits::XML_DEPTH);
            return Err(Stop::past_limit(start + 1, "xml-depth", what));
        }
        if self.index.records.len() == limits::XML_ELEMENTS {
            let what = format!("The file has more than {} elements", grouped(limits::XML_ELEMENTS as u64));
            return Err(Stop::past_limit(start + 1, "xml-elements", what));
        }
        self.read_attributes(tag, name.len())?;
        self.check_prefix(name, start + 1);

        let attributes = std::mem::take(&mut self.attributes);
        let subtype = attributes.iter().find(|it| it.key.0.ends_with(":type") && !it.key.0.starts_with("xmlns:"));
        let subtype = subtype.cloned().map(attribute_value).unwrap_or_default();
        let number = self.index.records.len() as u32;
        let record = Record {
            start: start as u32,
            parent: self.index.unclosed.last().copied().unwrap_or(0),
            after: number + 1,
            name: self.intern(without_prefix(name), start)?,
            subtype: self.intern(without_prefix(subtype.trim()), start)?,
        };
        self.index.records.push(record);
        self.index.unclosed.push(number);
        for attribute in &attributes {
            self.note_identifier(number, attribute);
        }
        self.attributes = attributes;
        Ok(())
    }

    fn close(&mut self) {
        let Some(number) = self.index.unclosed.pop() else { return };
        self.index.records[number as usize].after = self.index.records.len() as u32;
        while let Some(declaration) = self.declarations.pop_if(|it| it.depth == self.index.unclosed.len()) {
            self.prefixes.remove(declaration.prefix);
        }
    }

    fn read_attributes(&mut self, tag: &'t str, name_length: usize) -> Result<(), Box<Stop>> {
        const FORM: &str = r#"Write each attribute once, as name="value", with a space before it."#;
        self.attributes.clear();
        for attribute in Attributes::new(tag, name_length) {
            let attribute = attribute.map_err(|error| {
                let (at, message) = match error {
                    AttrError::Duplicated(at, _) => (at, "An element has the same attribute twice."),
                    AttrError::ExpectedEq(at) | AttrError::ExpectedValue(at) => (at, "An attribute has no value."),
                    AttrError::UnquotedValue(at) | AttrError::ExpectedQuote(at, _) => {
                        (at, "The value of an attribute is not in quotes.")
                    }
                };
                Stop::malformed(self.offset_of(tag) + at, "attribute", message, FORM)
            })?;
            let key = attribute.key.0;
            let key_offset = self.offset_of(key);
            if attribute.value.contains('<') {
                let message = format!("The value of {} has a '<' in it, or lacks its closing quote.", quoted(key));
                return Err(Stop::malformed(key_offset, "attribute", &message, "In a value, write '<' as &lt;."));
            }
            if !is_name(key) || !self.text[..key_offset].ends_with(is_space) {
                return Err(Stop::malformed(key_offset, "attribute", "An attribute is not written correctly.", FORM));
            }
            if self.attributes.len() == limits::XML_ATTRIBUTES {
                let what = format!("An element has more than {} attributes", grouped(limits::XML_ATTRIBUTES as u64));
                return Err(Stop::past_limit(key_offset, "xml-attributes", what));
            }
            self.check_references_in(&attribute.value);
            if let Some(prefix) = key.strip_prefix("xmlns:")
                && self.prefixes.insert(prefix)
            {
                self.declarations.push(Declaration { prefix, depth: self.index.unclosed.len() });
            }
            self.attributes.push(attribute);
        }
        for position in 0..self.attributes.len() {
            let key = self.attributes[position].key.0;
            self.check_prefix(key, self.offset_of(key));
        }
        Ok(())
    }

    fn note_identifier(&mut self, element: u32, attribute: &Attribute<'t>) {
        let offset = self.offset_of(&attribute.value);
        if attribute.key.0 == "uid" {
            self.index.with_uid.grow_and_insert(element as usize);
            self.identifiers.add_uid(element, offset, &attribute_value(attribute.clone()));
        } else if let Some(kind) = ReferenceAttribute::named(attribute.key.0) {
            if kind == ReferenceAttribute::Uid {
                self.index.with_uid_ref.grow_and_insert(element as usize);
            }
            self.identifiers.add_reference(element, kind, offset, &attribute_value(attribute.clone()));
        }
    }

    fn intern(&mut self, name: &str, start: usize) -> Result<Name, Box<Stop>> {
        if let Some(&known) = self.names.get(name) {
            return Ok(known);
        }
        if self.names.len() > limits::ENTITY_KINDS {
            let what = format!("Elements and types have more than {} names", grouped(limits::ENTITY_KINDS as u64));
            return Err(Stop::past_limit(start + 1, "entity-kinds", what));
        }
        let number = self.index.names.len() as Name;
        self.index.names.push(name.into());
        self.names.insert(name.to_owned(), number);
        Ok(number)
    }

    /// `piece` must be a slice of the text.
    fn offset_of(&self, piece: &str) -> usize {
        piece.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn check_characters(&mut self) {
        let Some((offset, character)) = self.text.char_indices().find(|&(_, it)| !is_character(it)) else { return };
        let message = format!("The file has the character U+{:04X}, which XML does not allow.", character as u32);
        self.report(offset, "character", &message, "Remove it. Many zero bytes mean that the file is damaged.");
    }

    fn check_prefix(&mut self, name: &str, offset: usize) {
        let Some((prefix, _)) = name.split_once(':').filter(|(prefix, _)| !self.prefixes.contains(prefix)) else {
            return;
        };
        let message = format!("The prefix {} is not declared.", quoted(prefix));
        self.report(offset, "prefix", &message, &format!("Add xmlns:{} to the root element.", clipped(prefix)));
    }

    fn check_text(&mut self, start: usize, text: &str) {
        // At the very end, it is the start of a reference that was cut off.
        if text.starts_with('&') && start + text.len() < self.text.len() {
            self.check_reference(start, None);
        }
        if text.contains(']')
            && let Some(at) = text.find("]]>")
        {
            self.report(start + at, "character", "A text has ']]>' in it.", "Write the '>' as &gt;.");
        }
    }

    fn check_references_in(&mut self, value: &str) {
        for after_ampersand in value.split('&').skip(1) {
            let name = after_ampersand.split_once(';').map(|(name, _)| name);
            self.check_reference(self.offset_of(after_ampersand) - 1, name);
        }
    }

    /// `name` is what stands between the `&` at `offset` and the next `;`.
    fn check_reference(&mut self, offset: usize, name: Option<&str>) {
        match (name, name.and_then(referenced_character)) {
            (_, Some(character)) if is_character(character) || self.is_version_1_1 => {}
            (Some(name), _) if name.starts_with('#') => {
                let message = format!("&{}; is not a character that XML allows.", clipped(name));
                self.report(offset + 1, "character", &message, "Remove it.");
            }
            (Some(name), _) if is_name(name) => self.findings.add(&codes::XML_ENTITY, (), Spot::at(offset + 1), || {
                say(
                    format!(
                        "The entity &{}; was not expanded, so the text that it stands for is missing.",
                        clipped(name)
                    ),
                    "Write the text itself. steplens knows only &lt;, &gt;, &amp;, &apos;, &quot; and numbered \
                     characters, and opens no file that an entity names.",
                )
            }),
            _ => self.report(offset, "ampersand", "An '&' does not start a reference.", "Write it as &amp;."),
        }
    }

    fn report_outside_root(&mut self, offset: usize) {
        self.report(offset, "outside-root", "There is text outside the root element.", "Remove it.");
    }

    fn report_document_type(&mut self, start: usize, content: &str) {
        if !self.index.records.is_empty() {
            return self.report(
                start,
                "doctype",
                "A DOCTYPE stands after the start of the root element.",
                "Remove it.",
            );
        }
        // Declarations may give attributes default values, which other readers would see.
        let may_declare = ["[", "SYSTEM", "PUBLIC"].iter().any(|sign| content.contains(sign));
        self.findings.add(&codes::XML_DOCTYPE, (), Spot::at(start + 1), || {
            say(
                "The file has a DOCTYPE. Its declarations were not applied, and nothing that it names was opened.",
                "Remove it. AP242 XML needs none, and many programs refuse one for safety.",
            )
            .grade(if may_declare { Grade::Review } else { Grade::Harmless })
        });
    }

    /// A fault after which reading can go on.
    fn report(&mut self, offset: usize, subject: &str, message: &str, help: &str) {
        self.findings.add(&codes::XML_MALFORMED, subject, Spot::at(offset), || {
            say(message, format!("{help} {REFUSED}")).subject(subject)
        });
    }

    /// `start` is where the faulty markup begins.
    fn stop_for(&self, error: &Error, start: usize) -> Box<Stop> {
        let has_last_tag = self.text.trim_end_matches(|it| it <= ' ' || it == '>').ends_with("Uos");
        let has_root_ended = self.index.unclosed.is_empty() && !self.index.records.is_empty();
        let is_last_markup = !self.text.as_bytes()[start..].contains(&b'>');
        match error {
            Error::Syntax(_) if is_last_markup && !has_root_ended => self.cut_off(),
            Error::Syntax(SyntaxError::InvalidBangMarkup) => {
                Stop::malformed(start, "markup", "'<!' starts no comment or CDATA section.", "Correct or remove it.")
            }
            Error::Syntax(_) if !has_last_tag && !has_root_ended => self.cut_off(),
            Error::Syntax(_) => {
                let message = "A tag, a quote or a comment that starts here is never closed.";
                Stop::malformed(start, "markup", message, "Close it.")
            }
            Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
                let message = format!("Expected </{}>, found </{}>.", clipped(expected), clipped(found));
                Stop::malformed(start + 2, "end-tag", &message, "Close each element, the innermost first.")
            }
            Error::IllFormed(IllFormedError::UnmatchedEndTag(name)) => {
                Stop::malformed(start + 2, "end-tag", &format!("</{}> closes no element.", clipped(name)), "Remove it.")
            }
            Error::IllFormed(IllFormedError::DoubleHyphenInComment) => {
                Stop::malformed(start, "comment", "A comment has '--' in it.", "Write the comment without it.")
            }
            _ => Stop::malformed(start, "markup", "The markup is not well-formed XML.", "Correct or remove it."),
        }
    }

    fn cut_off(&self) -> Box<Stop> {
        let innermost = self.index.unclosed.last().map(|&number| self.index.records[number as usize].name);
        let message = match innermost {
            Some(name) => {
                format!("The file ends inside the element {}.", clipped(&self.index.names[usize::from(name)]))
            }
            None => "The file ends before its root element.".to_owned(),
        };
        let help = "It was probably cut off while it was written or copied. Get the file again. What came before the \
                    cut was read.";
        let offset = self.text.trim_end_matches(|character| character <= ' ').len();
        Box::new(Stop { code: &codes::CUT_OFF, offset, wording: say(message, help) })
    }
}
