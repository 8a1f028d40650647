//! One element, and the ways from it to others.

use std::borrow::Cow;
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::Tree;
use super::lexical::{attribute_value, referenced_character};
use super::references::ReferenceAttribute;
use super::tree::Record;
use crate::finding::{Id, Spot};

#[derive(Clone, Copy)]
pub struct Element<'t> {
    pub(super) tree: &'t Tree,
    pub(super) index: u32,
}

impl<'t> Element<'t> {
    fn record(self) -> Record {
        self.tree.index.records[self.index as usize]
    }

    pub fn id(self) -> Id {
        Id(u64::from(self.index) + 1)
    }

    /// Of its `<`.
    pub fn offset(self) -> usize {
        self.record().start as usize
    }

    pub fn line(self) -> u32 {
        self.tree.lines.position(self.tree.text.as_bytes(), self.offset()).line
    }

    /// Its name, as a place in the object that holds it.
    pub fn spot(self) -> Spot {
        Spot::within(self.offset() + 1, self.object().id())
    }

    /// Without a prefix. It is the name of an attribute of the model, or of a base type.
    pub fn name(self) -> &'t str {
        &self.tree.index.names[usize::from(self.record().name)]
    }

    /// From `xsi:type`, without a prefix.
    pub fn subtype(self) -> Option<&'t str> {
        Some(&*self.tree.index.names[usize::from(self.record().subtype)]).filter(|name| !name.is_empty())
    }

    /// Its subtype, or else its name.
    pub fn type_name(self) -> &'t Arc<str> {
        let record = self.record();
        &self.tree.index.names[usize::from(if self.subtype().is_some() { record.subtype } else { record.name })]
    }

    pub fn is(self, name: &str) -> bool {
        self.name() == name || self.subtype() == Some(name)
    }

    pub fn has_uid(self) -> bool {
        self.tree.index.with_uid.contains(self.index as usize)
    }

    pub fn is_reference(self) -> bool {
        self.tree.index.with_uid_ref.contains(self.index as usize)
    }

    /// False if reading stopped inside it, so that any child may be missing.
    pub fn is_closed(self) -> bool {
        self.tree.index.unclosed.binary_search(&self.index).is_err()
    }

    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.tree.at(self.record().parent))
    }

    /// Itself first, and the root last.
    pub fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |element| element.parent())
    }

    /// The nearest of its lineage that has a uid, or else itself.
    pub fn object(self) -> Self {
        self.lineage().find(|element| element.has_uid()).unwrap_or(self)
    }

    /// The first element after its end tag.
    pub fn following(self) -> Option<Self> {
        let after = self.record().after;
        ((after as usize) < self.tree.element_count()).then(|| self.tree.at(after))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let first = self.tree.element(Id(self.id().0 + 1));
        let end = self.record().after;
        std::iter::successors(first, |child| child.following()).take_while(move |child| child.index < end)
    }

    /// The children with this name.
    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().take_while(move |_| self.tree.budget.spend(1)).filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    /// The members of the set that the child `name` holds, such as each `PartVersion` in `Versions`.
    pub fn members(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.all(name).flat_map(Self::children).take_while(move |_| self.tree.budget.spend(1))
    }

    /// The element that it refers to, if that is of the right kind. One that is no reference gives itself, since
    /// the editions differ in what they write in place.
    pub fn resolved(self) -> Option<Self> {
        if !self.is_reference() {
            return Some(self);
        }
        let links = &self.tree.links;
        let own = links[links.partition_point(|link| link.from < self.index)..].iter();
        own.take_while(|link| link.from == self.index)
            .find(|link| link.attribute == ReferenceAttribute::Uid && link.is_right_kind)
            .map(|link| self.tree.at(link.to))
    }

    pub fn follow(self, name: &'static str) -> Option<Self> {
        self.child(name)?.resolved()
    }

    /// The start tag without its brackets.
    fn tag(self) -> &'t str {
        let text = &self.tree.text[self.offset()..];
        match Reader::from_str(text).read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => &text[1..=tag.len()],
            _ => "",
        }
    }

    /// Each name as it is written, with its value.
    pub fn attributes(self) -> impl Iterator<Item = (&'t str, Cow<'t, str>)> {
        let tag = Some(self).filter(|_| !self.tree.budget.is_spent()).map_or("", Self::tag);
        self.tree.budget.spend(tag.len());
        let mut attributes = Attributes::new(tag, tag.find(super::lexical::is_space).unwrap_or(tag.len()));
        attributes.with_checks(false);
        attributes.flatten().map(|attribute| (attribute.key.0, attribute_value(attribute)))
    }

    pub fn attribute(self, name: &str) -> Option<Cow<'t, str>> {
        self.attributes().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// `None` if it holds elements, or its end was not reached.
    pub fn text(self) -> Option<String> {
        if self.children().next().is_some() || !self.is_closed() || self.tree.budget.is_spent() {
            return None;
        }
        let mut reader = Reader::from_str(&self.tree.text[self.offset()..]);
        reader.config_mut().allow_dangling_amp = true;
        let mut text = String::new();
        loop {
            match reader.read_event().ok()? {
                Event::Text(piece) => text.push_str(&piece.xml10_content()),
                Event::CData(piece) => text.push_str(&piece.xml10_content()),
                Event::GeneralRef(name) => match referenced_character(&name) {
                    Some(character) => text.push(character),
                    None => text.extend(["&", &name, ";"]),
                },
                Event::End(_) | Event::Empty(_) | Event::Eof => break,
                _ => {}
            }
        }
        self.tree.budget.spend(reader.buffer_position() as usize);
        Some(text)
    }
}

/// For the inspector.
#[cfg(any(test, feature = "wasm"))]
impl<'t> Element<'t> {
    /// The element that one of its attributes refers to, of whatever kind.
    pub fn target_of(self, attribute: &str) -> Option<Self> {
        let links = &self.tree.links;
        let own = links[links.partition_point(|link| link.from < self.index)..].iter();
        own.take_while(|link| link.from == self.index)
            .find(|link| link.attribute.name() == attribute)
            .map(|link| self.tree.at(link.to))
    }

    /// The elements that refer to it, in file order.
    pub fn referrers(self) -> impl Iterator<Item = Self> {
        self.tree.links.iter().filter(move |link| link.to == self.index).map(move |link| self.tree.at(link.from))
    }
}
