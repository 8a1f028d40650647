//! Uids and the references to them: each uid is used once, and each reference leads to the right kind of element.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::targets::Target;
use super::{Element, Tree};
use crate::finding::{Findings, Grade, Spot, codes, say};
use crate::text::wording::{clipped, listed, quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum ReferenceAttribute {
    Uid,
    Role,
    Context,
}

impl ReferenceAttribute {
    pub fn name(self) -> &'static str {
        match self {
            Self::Uid => "uidRef",
            Self::Role => "idRoleRef",
            Self::Context => "idContextRef",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Uid, Self::Role, Self::Context].into_iter().find(|attribute| attribute.name() == name)
    }
}

/// Both ends are indexes of elements.
pub struct Link {
    pub from: u32,
    pub to: u32,
    pub attribute: ReferenceAttribute,
    pub is_right_kind: bool,
}

/// A uid as one attribute writes it. A hash stands for its text, so that a large file needs no copies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mention {
    hash: u64,
    element: u32,
    offset: u32,
}

impl Mention {
    fn new(element: u32, offset: usize, uid: &str) -> Self {
        // XML Schema ignores spaces around an ID.
        Self { hash: FixedState::default().hash_one(uid.trim()), element, offset: offset as u32 }
    }

    fn spot(self, tree: &Tree) -> Spot {
        Spot::within(self.offset as usize, tree.at(self.element).object().id())
    }

    fn quoted(self, tree: &Tree) -> String {
        let (before, rest) = tree.text.split_at(self.offset as usize);
        let quote = if before.ends_with('\'') { '\'' } else { '"' };
        quoted(rest.split(quote).next().unwrap_or(rest))
    }
}

/// What the reader collects, in file order.
#[derive(Default)]
pub struct Identifiers {
    uids: Vec<Mention>,
    references: Vec<(Mention, ReferenceAttribute)>,
}

impl Identifiers {
    pub fn add_uid(&mut self, element: u32, offset: usize, uid: &str) {
        self.uids.push(Mention::new(element, offset, uid));
    }

    pub fn add_reference(&mut self, element: u32, attribute: ReferenceAttribute, offset: usize, uid: &str) {
        self.references.push((Mention::new(element, offset, uid), attribute));
    }
}

pub fn resolve(tree: &Tree, identifiers: Identifiers, findings: &mut Findings) -> Vec<Link> {
    let Identifiers { mut uids, references } = identifiers;
    uids.sort_unstable();
    let mut links = Vec::with_capacity(references.len());
    // For each uid that is used twice and referred to: whether a receiver needs any of those references.
    let mut ambiguous: HashMap<u64, bool> = HashMap::default();
    for (mention, attribute) in references {
        let reference = tree.at(mention.element);
        let target = Target::of(reference, attribute);
        let mut owners = uids[uids.partition_point(|uid| uid.hash < mention.hash)..]
            .iter()
            .take_while(|uid| uid.hash == mention.hash);
        let Some(owner) = owners.next() else {
            // Its element may be in the part of the file that was not read.
            if !tree.is_incomplete() {
                report_undefined(tree, mention, attribute, target, findings);
            }
            continue;
        };
        let is_ambiguous = owners.next().is_some();
        let is_right_kind = target.fits(tree.at(owner.element));
        if is_ambiguous {
            *ambiguous.entry(mention.hash).or_default() |= target.is_needed;
        } else if !is_right_kind {
            report_wrong_kind(tree.at(owner.element), mention, attribute, target, findings);
        }
        links.push(Link { from: mention.element, to: owner.element, attribute, is_right_kind });
    }
    for same in uids.chunk_by(|one, other| one.hash == other.hash) {
        for &repeat in &same[1..] {
            report_repeat(tree, same[0], repeat, ambiguous.get(&repeat.hash).copied(), findings);
        }
    }
    links
}

/// Such as 'DocumentAssignment/AssignedDocument' or 'Identifier/idRoleRef'.
fn path(reference: Element<'_>, attribute: ReferenceAttribute) -> [&str; 2] {
    match attribute {
        ReferenceAttribute::Uid => [reference.parent().map_or("", Element::name), reference.name()],
        _ => [reference.name(), attribute.name()],
    }
}

fn report_undefined(
    tree: &Tree,
    mention: Mention,
    attribute: ReferenceAttribute,
    target: Target,
    findings: &mut Findings,
) {
    let path = path(tree.at(mention.element), attribute);
    findings.add(&codes::UID_UNDEFINED, (path, target.is_needed), mention.spot(tree), || {
        say(
            format!("{} refers to {}, but no element has that uid.", clipped(&path.join("/")), mention.quoted(tree)),
            "Add the missing element, or correct the reference. A uid counts only within its own file.",
        )
        .subject(clipped(&path.join(".")))
        .grade(if target.is_needed { Grade::Blocks } else { Grade::Review })
    });
}

fn report_wrong_kind(
    found: Element<'_>,
    mention: Mention,
    attribute: ReferenceAttribute,
    target: Target,
    findings: &mut Findings,
) {
    let tree = found.tree;
    let path = path(tree.at(mention.element), attribute);
    findings.add(&codes::UID_WRONG_KIND, (path, target.is_needed), mention.spot(tree), || {
        let expected = listed(target.kinds, "or", target.kinds.len());
        say(
            format!("{}: expected {expected}, found {}.", clipped(&path.join("/")), clipped(found.type_name())),
            format!(
                "{} is the uid of the element on line {}. Refer to the right one.",
                mention.quoted(tree),
                found.line()
            ),
        )
        .subject(clipped(&path.join(".")))
        .grade(if target.is_needed { Grade::Blocks } else { Grade::Review })
    });
}

/// `is_needed` is `None` if nothing refers to the uid.
fn report_repeat(tree: &Tree, first: Mention, repeat: Mention, is_needed: Option<bool>, findings: &mut Findings) {
    let (grade, consequence) = match is_needed {
        Some(true) => (Grade::Blocks, "A usage or a document refers to it, so it is not clear which is meant."),
        Some(false) => (Grade::Review, "References to it were taken to mean the first."),
        None => (Grade::Harmless, "Nothing refers to it."),
    };
    findings.add(&codes::UID_DUPLICATE, is_needed, repeat.spot(tree), || {
        let line = tree.at(first.element).line();
        say(
            format!("The uid {} is already used on line {line}. {consequence}", repeat.quoted(tree)),
            "Give each element its own uid.",
        )
        .grade(grade)
    });
}
