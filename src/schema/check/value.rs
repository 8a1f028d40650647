//! Checks one value against its type (ISO 10303-21:2016, clause 12).

use std::hash::Hash;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::fault::Strictness;
use super::references::{Holder, References};
use super::{describe, fast_path, fixes, repeats};
use crate::express::ast::Simple;
use crate::finding::{Code, Findings, Fix, Grade, Severity, Spot, Wording, codes, say};
use crate::part21::{Instance, Kind, Token, Value};
use crate::schema::accepted::Elements;
use crate::schema::shape::Shape;
use crate::schema::{Dictionary, Slot, Type, TypeId};
use crate::schema::{Entity, significance};
use crate::text::wording::{clipped, counted, grouped, nearest};

/// The keywords of typed values that have been seen.
pub type TypedValues = HashMap<Box<[u8]>, NamedType>;

pub struct NamedType {
    type_: TypeId,
    /// Every type that accepts a value of it.
    accepted_by: FixedBitSet,
}

/// The check of one instance's values.
pub struct ValueCheck<'c> {
    pub text: &'c [u8],
    pub shape: &'c Shape,
    pub instance: &'c Instance,
    pub strictness: Strictness,
    pub references: &'c mut References,
    pub typed_values: &'c mut TypedValues,
    pub findings: &'c mut Findings,
    /// The number of the slot that is being checked in full.
    pub slot: usize,
}

impl<'c> ValueCheck<'c> {
    /// `tokens` start with the first parameter's, and there is a parameter for each slot.
    #[inline(always)]
    pub fn parameters(&mut self, mut tokens: &[Token], slots: Range<usize>) {
        let mut holder = Holder { user: self.instance.key, slot: slots.start as u32 };
        for slot in &self.shape.layout.slots[slots] {
            let [token, rest @ ..] = tokens else { return };
            tokens = if fast_path::passes_value(*token, self.text, slot.accepted, slot.type_, holder, self.references) {
                rest
            } else if token.is(Kind::List)
                && let Some(elements) = &slot.elements
                && let Some((items, after)) = rest.split_at_checked(token.payload())
                && fast_path::passes_list(items, self.text, elements, holder, self.references)
            {
                after
            } else {
                self.slot = holder.slot as usize;
                self.attribute(tokens);
                &tokens[token.span()..]
            };
            holder.slot += 1;
        }
    }

    fn dictionary(&self) -> &'c Dictionary {
        &self.shape.dictionary
    }

    fn slot(&self) -> &'c Slot {
        &self.shape.layout.slots[self.slot]
    }

    /// `wording` is given "ENTITY.attribute".
    #[cold]
    fn fault(&mut self, code: &Code, detail: impl Hash, value: Value<'_>, wording: &dyn Fn(&str) -> Wording) {
        self.fault_with_fix(code, detail, value, None, wording);
    }

    #[cold]
    fn fault_with_fix(
        &mut self,
        code: &Code,
        detail: impl Hash,
        value: Value<'_>,
        fix: Option<Fix<'_>>,
        wording: &dyn Fn(&str) -> Wording,
    ) {
        let shape = self.shape;
        let slot = self.slot();
        let slot_number = self.slot;
        let cause = (code.name, shape.layout.written[slot.part], slot.attribute, detail);
        let spot = Spot::within(value.offset(), self.instance.name);
        self.strictness.report_with_fix(self.findings, code, cause, spot, fix, &|| {
            let name = shape.slot_name(slot);
            let wording = wording(&name).subject(name);
            if significance::matters(shape, slot_number) { wording } else { wording.grade(Grade::Harmless) }
        });
    }

    /// Where a value is not checked, its references must still be defined.
    pub fn note_unchecked(&mut self, value: Value<'_>) {
        self.references.note_untyped(value.tokens(), self.instance.key);
    }

    #[cold]
    pub fn note_stray_link(&mut self, slot: usize) {
        self.references.stray_links.insert((self.instance.form, slot));
    }

    /// The full check of a parameter that did not pass the fast path.
    fn attribute(&mut self, tokens: &[Token]) {
        let value = Value::new(self.text, tokens);
        let slot = self.slot();
        if slot.derived_by.is_some() {
            return self.in_derived_slot(value);
        }
        self.any_value(value, slot.type_);
        for &type_ in &slot.other_types {
            self.any_value(value, type_);
        }
    }

    #[cold]
    fn in_derived_slot(&mut self, value: Value<'_>) {
        let dictionary = self.dictionary();
        let deriver = self.slot().derived_by;
        let why = || {
            format!(
                "In {}, {} derives (computes) this attribute.",
                dictionary.title,
                deriver.map_or(String::new(), |it| dictionary.keyword(it))
            )
        };
        let fix: Fix<'_> = &|edits| edits.replace(value.span(), "*");
        match value.kind() {
            Kind::Blank => {}
            Kind::Unset => self.fault_with_fix(&codes::DERIVED_UNSET, (), value, Some(fix), &|name| {
                say(format!("{name} is $, but this attribute is derived."), format!("Write * instead. {}", why()))
            }),
            _ => {
                self.any_value(value, dictionary.attribute(self.slot().attribute).type_);
                self.fault(&codes::DERIVED_VALUE, (), value, &|name| {
                    let help = format!(
                        "Write * instead. {} Earlier editions required a value here, so most programs accept one.",
                        why()
                    );
                    say(format!("{name} has a value, but this attribute is derived."), help)
                })
            }
        }
    }

    fn holder(&self) -> Holder {
        Holder { user: self.instance.key, slot: self.slot as u32 }
    }

    fn any_value(&mut self, value: Value<'_>, type_: TypeId) {
        use Simple::*;
        match (value.kind(), self.dictionary().underlying(type_)) {
            (Kind::List, Type::Aggregate { .. }) => self.aggregate(value, type_),
            (Kind::Reference, Type::Entity | Type::Select(_)) => {
                self.references.note(value.token(), self.holder(), type_)
            }
            (Kind::Enumeration, Type::Enumeration(items)) => self.item(value, type_, items),
            (Kind::Typed, Type::Select(_)) => self.typed(value, type_),
            (Kind::Blank | Kind::Constant | Kind::ValueName, _) | (_, Type::Simple { simple: Generic, .. }) => {
                self.note_unchecked(value)
            }
            (Kind::Unset | Kind::Derived, _) => self.absent(value, type_),
            (Kind::Enumeration, Type::Simple { simple: Boolean, .. }) => self.item(value, type_, &["T", "F"]),
            (Kind::Enumeration, Type::Simple { simple: Logical, .. }) => self.item(value, type_, &["T", "F", "U"]),
            (Kind::Real, Type::Simple { simple: Real | Number, .. })
            | (Kind::Integer, Type::Simple { simple: Integer, .. }) => {}
            (Kind::String | Kind::CurlyString, &Type::Simple { simple: String, width, is_fixed })
            | (Kind::Binary, &Type::Simple { simple: Binary, width, is_fixed }) => self.width(value, width, is_fixed),
            _ if self.slot().is_redeclared && self.is_written_as_first_declared(value, type_) => {}
            _ => self.mismatch(value, type_),
        }
    }

    /// A redeclaration narrows what a value may be, but not how it is written: NUMBER narrowed to
    /// INTEGER still takes a real, and a select narrowed to one member still names it.
    fn is_written_as_first_declared(&mut self, value: Value<'_>, narrowed: TypeId) -> bool {
        let dictionary = self.dictionary();
        let mut first = dictionary.attribute(self.slot().attribute).type_;
        for _ in 0..crate::limits::LIST_DEPTH {
            let Type::Aggregate { element, .. } = dictionary.underlying(first) else { break };
            first = *element;
        }
        match (value.kind(), dictionary.underlying(first), dictionary.underlying(narrowed)) {
            (
                Kind::Real,
                Type::Simple { simple: Simple::Number | Simple::Real, .. },
                Type::Simple { simple: Simple::Integer, .. },
            ) => value.real().is_some_and(|real| real.fract() == 0.0),
            (Kind::Typed, Type::Select(_), _) if dictionary.name(narrowed).is_some() => {
                self.typed(value, narrowed);
                true
            }
            (Kind::Typed, Type::Select(_), underlying) => {
                match self.member_named(value, first) {
                    Some(member) if may_share_values(dictionary.underlying(member), underlying) => {
                        value.items().for_each(|inner| self.any_value(inner, narrowed))
                    }
                    Some(_) => self.type_not_in_select(value, narrowed),
                    None => self.type_not_in_select(value, first),
                }
                true
            }
            _ => false,
        }
    }

    #[cold]
    fn absent(&mut self, value: Value<'_>, type_: TypeId) {
        self.note_stray_link(self.slot);
        let dictionary = self.dictionary();
        let slot = self.slot();
        let is_element = type_ != slot.type_ && !slot.other_types.contains(&type_);
        let remedy = || describe::requirement(dictionary, type_);
        let meant = if is_element {
            fixes::is_header_text_list(self.shape, self.slot, self.strictness).then_some("''")
        } else if value.kind() == Kind::Derived && self.shape.is(Entity::identification_role) {
            // The Usage Guide requires its optional description, so `$` would be a new fault.
            None
        } else {
            fixes::no_value(self.shape, self.slot, self.strictness)
        };
        let fix: Fix<'_> = &|edits| edits.replace(value.span(), meant.unwrap_or_default());
        let fix = meant.and(Some(fix));
        if value.kind() == Kind::Derived {
            let unset = if slot.is_optional && !is_element { " You can also write $ for no value." } else { "" };
            self.fault_with_fix(&codes::NOT_DERIVED, (), value, fix, &|name| {
                say(format!("{name} is *, but this attribute is not derived."), remedy() + unset)
            });
        } else {
            self.fault_with_fix(&codes::MISSING_VALUE, is_element, value, fix, &|name| match is_element {
                true => say(
                    format!("{name}: expected {} in the list, found $.", describe::expected(dictionary, type_)),
                    remedy(),
                ),
                false => say(format!("{name} is $, but it is mandatory."), remedy()),
            });
        }
    }

    #[cold]
    fn mismatch(&mut self, value: Value<'_>, type_: TypeId) {
        self.note_stray_link(self.slot);
        self.note_unchecked(value);
        let dictionary = self.dictionary();
        let underlying = dictionary.underlying(type_);
        let code = if matches!(underlying, Type::Select(_)) { &codes::SELECT_VALUE } else { &codes::WRONG_TYPE };
        let is_clear = is_meaning_clear(dictionary, value, type_);
        let fix: Option<Fix<'_>> = match (value.kind(), underlying) {
            (Kind::Integer, Type::Simple { simple: Simple::Real | Simple::Number, .. }) => {
                // A line end after the last digit counts as part of the token.
                Some(&|edits| edits.insert(value.offset() + value.written().trim_ascii_end().len(), "."))
            }
            (Kind::String, &Type::Aggregate { element, .. })
                if self.strictness == Strictness::Header
                    && matches!(*dictionary.underlying(element), Type::Simple { width, .. } if width.is_none_or(|width| value.written().len() <= width)) =>
            {
                Some(&|edits| {
                    edits.insert(value.offset(), "(");
                    edits.insert(value.span().end, ")");
                })
            }
            _ => None,
        };
        self.fault_with_fix(code, (value.kind(), type_, is_clear), value, fix, &|name| {
            let remedy = match (value.kind(), underlying) {
                (Kind::Integer, Type::Simple { simple: Simple::Real | Simple::Number, .. }) => {
                    format!("{}. with a decimal point", value.shown(40))
                }
                (Kind::Typed, Type::Simple { .. }) => "the value alone, without the name of a type around it".into(),
                _ => describe::remedy(dictionary, type_),
            };
            let wording = say(
                format!(
                    "{name}: expected {}, found {}.",
                    describe::expected(dictionary, type_),
                    describe::found(value)
                ),
                format!("{} requires {remedy}.", dictionary.title),
            );
            let is_number =
                value.kind() == Kind::Integer && matches!(underlying, Type::Simple { simple: Simple::Number, .. });
            let wording = if is_clear { wording.grade(Grade::Harmless) } else { wording };
            if is_number { wording.severity(Severity::Warning) } else { wording }
        });
    }

    fn item(&mut self, value: Value<'_>, type_: TypeId, items: &[impl AsRef<str>]) {
        let word = value.word();
        if !items.iter().any(|item| *item.as_ref().as_bytes() == *word) {
            self.unknown_item(value, type_, items);
        }
    }

    #[cold]
    fn unknown_item(&mut self, value: Value<'_>, type_: TypeId, items: &[impl AsRef<str>]) {
        let dictionary = self.dictionary();
        let word = value.word();
        self.fault(&codes::ENUMERATION_ITEM, &word, value, &|name| {
            let word = value.name();
            let starts_alike = items.iter().map(AsRef::as_ref).find(|item| word.starts_with(item));
            let near = nearest(&word, items.iter().map(AsRef::as_ref).filter(|item| item.len() > 1)).or(starts_alike);
            say(
                format!("{name} is .{}., which is not {}.", clipped(&word), describe::expected(dictionary, type_)),
                near.map_or_else(
                    || format!("Write {}", describe::remedy(dictionary, type_)),
                    |near| format!("Did you mean .{near}.?"),
                ),
            )
        });
    }

    fn width(&mut self, value: Value<'_>, width: Option<usize>, is_fixed: bool) {
        let is_surely_short =
            |&width: &usize| !is_fixed && value.kind() != Kind::Binary && value.written().len() <= width + 2;
        let Some(width) = width.filter(|width| !is_surely_short(width)) else { return };
        let (length, unit) =
            value.string().map_or_else(|| (value.bits().len(), "bit"), |text| (text.chars().count(), "character"));
        if length > width || is_fixed && length < width {
            let title = &self.dictionary().title;
            let allowed = describe::size_range(if is_fixed { width as u64 } else { 0 }, Some(width as u64));
            self.fault(&codes::VALUE_WIDTH, (), value, &|name| {
                say(
                    format!("{name}: expected {allowed} {unit}s, found {}.", grouped(length as u64)),
                    format!("{title} requires {allowed} {unit}s here."),
                )
            });
        }
    }

    fn typed(&mut self, value: Value<'_>, select: TypeId) {
        match self.member_named(value, select) {
            Some(member) => value.items().for_each(|inner| self.any_value(inner, member)),
            None => self.type_not_in_select(value, select),
        }
    }

    /// The type that a typed value names, if it may be written so for this select. A value names the member that it
    /// belongs to, and never the select itself or a select inside it (ISO 10303-21:2016, 12.1.8).
    fn member_named(&mut self, value: Value<'_>, select: TypeId) -> Option<TypeId> {
        let word = value.word();
        if !self.typed_values.contains_key(&*word) {
            self.learn_type(value);
        }
        let &NamedType { type_, ref accepted_by } = self.typed_values.get(&*word)?;
        let is_select = matches!(self.dictionary().declared(type_), Type::Select(_));
        // After a redeclaration, `select` may be a member of the select that was first declared.
        let is_itself = type_ == select && !self.slot().is_redeclared;
        (accepted_by.contains(select.index()) && !is_select && !is_itself).then_some(type_)
    }

    /// Remembers the keyword of a typed value, if it names a defined type.
    fn learn_type(&mut self, value: Value<'_>) {
        let dictionary = self.dictionary();
        let named = dictionary.named(&value.name().to_lowercase());
        if let Some(type_) = named.filter(|&type_| !dictionary.is_entity(type_)) {
            let accepted_by = dictionary.memberships(dictionary.aliases(type_));
            self.typed_values.insert((*value.word()).into(), NamedType { type_, accepted_by });
        }
    }

    #[cold]
    fn type_not_in_select(&mut self, value: Value<'_>, select: TypeId) {
        let dictionary = self.dictionary();
        let word = value.word();
        self.note_unchecked(value);
        if word.starts_with(b"!") {
            return;
        }
        self.fault(&codes::SELECT_VALUE, &word, value, &|name| {
            if let Some(named) = dictionary.named(&value.name().to_lowercase())
                && matches!(dictionary.declared(named), Type::Select(_))
            {
                let help = format!(
                    "Remove {}( ) around the value. {}",
                    value.name(),
                    describe::requirement(dictionary, select)
                );
                return say(
                    format!("{name}: expected a member of the select, found the select {}.", value.name()),
                    help,
                );
            }
            let members = describe::defined_types(dictionary, select);
            let near = nearest(&value.name(), members.iter().filter_map(|&member| dictionary.name(member)));
            say(
                format!(
                    "{name} has a value of {}, which {} does not allow.",
                    clipped(&value.name()),
                    dictionary.name(select).unwrap_or("its type")
                ),
                match near {
                    Some(near) => format!("Did you mean {}?", near.to_uppercase()),
                    None => describe::requirement(dictionary, select),
                },
            )
        });
    }

    fn aggregate(&mut self, list: Value<'_>, type_: TypeId) {
        let Some(elements) = Elements::of(self.dictionary(), type_) else { return };
        if fast_path::passes_list(&list.tokens()[1..], self.text, &elements, self.holder(), self.references) {
            return;
        }
        let mut count = 0;
        for item in list.items() {
            count += 1;
            if !fast_path::passes_value(
                item.token(),
                self.text,
                elements.accepted,
                elements.type_,
                self.holder(),
                self.references,
            ) {
                self.any_value(item, elements.type_);
            }
        }
        if !elements.allows(count) {
            self.wrong_size(list, type_, count, elements);
        }
        if count > 1 && elements.must_differ {
            self.repeat(list, elements);
        }
    }

    fn repeat(&mut self, list: Value<'_>, elements: Elements) {
        let Some(repeat) = repeats::first(list) else { return };
        let what = if elements.is_set { "it is a set" } else { "its elements must be unique" };
        self.fault(&codes::AGGREGATE_REPEAT, (), repeat, &|name| {
            say(format!("{name} lists {} more than once, but {what}.", repeat.shown(40)), "List each element once.")
        });
    }

    #[cold]
    fn wrong_size(&mut self, list: Value<'_>, type_: TypeId, count: usize, Elements { least, most, .. }: Elements) {
        // An extra comma is reported as an empty parameter.
        let filled = list.items().filter(|item| item.kind() != Kind::Blank).count();
        if count >= least && most.is_none_or(|most| filled <= most) {
            return;
        }
        let dictionary = self.dictionary();
        let slot = self.slot();
        // A group of annotations or properties with nothing in it says that there are none.
        let is_empty_group =
            count == 0 && self.shape.is(Entity::representation) && !self.shape.is(Entity::shape_representation);
        let fix: Fix<'_> = &|edits| edits.insert(list.offset() + 1, "''");
        let fix = fixes::is_header_text_list(self.shape, self.slot, self.strictness).then_some(fix);
        self.fault_with_fix(&codes::AGGREGATE_SIZE, (type_, count < least, is_empty_group), list, fix, &|name| {
            let allowed = describe::size_range(least as u64, most.map(|most| most as u64));
            let has = if count == 0 { "is empty".to_owned() } else { format!("has {}", counted(count, "element")) };
            let noun = if most.unwrap_or(least) == 1 { "element" } else { "elements" };
            let remedy = match dictionary.underlying(type_) {
                _ if count == 0 && slot.is_optional && slot.type_ == type_ => {
                    "Write $ if there are no elements".to_owned()
                }
                Type::Aggregate { element, .. } => match dictionary.underlying(*element) {
                    Type::Simple { simple: Simple::String, .. } if count == 0 => {
                        "Write ('') if there is no text".into()
                    }
                    _ if count == 0 => {
                        format!("Add {}, or leave the instance out", describe::expected(dictionary, *element))
                    }
                    _ => format!("Write {allowed}"),
                },
                _ => String::new(),
            };
            let wording = say(
                format!("{name} {has}, but must have {allowed} {noun}."),
                format!("{remedy}. {} requires this.", dictionary.title),
            );
            if is_empty_group { wording.grade(Grade::Harmless) } else { wording }
        });
    }
}

/// Whether some value can be of both types. `member` is a member of a select, and `narrowed` has no name.
fn may_share_values(member: &Type, narrowed: &Type) -> bool {
    use Simple::*;
    match (member, narrowed) {
        (Type::Simple { simple: one, .. }, Type::Simple { simple: other, .. }) => {
            one == other
                || matches!(
                    (one, other),
                    (Number | Real | Integer, Number | Real | Integer) | (Logical | Boolean, Logical | Boolean)
                )
        }
        (Type::Aggregate { .. }, Type::Aggregate { .. }) | (Type::Select(_), _) => true,
        _ => false,
    }
}

/// Whether a value of the wrong type still says what is meant: a whole number written either way, a type's name
/// around a value that needs none, or a bare value that a member of a select takes.
fn is_meaning_clear(dictionary: &Dictionary, value: Value<'_>, expected: TypeId) -> bool {
    let bare = value.untyped();
    let takes = |type_: TypeId| match (bare.kind(), dictionary.underlying(type_)) {
        (Kind::Integer | Kind::Real, Type::Simple { simple: Simple::Real | Simple::Number, .. }) => true,
        (Kind::Integer | Kind::Real, Type::Simple { simple: Simple::Integer, .. }) => {
            bare.real().is_some_and(|real| real.fract() == 0.0)
        }
        (Kind::String, Type::Simple { simple: Simple::String, .. }) => true,
        (Kind::Enumeration, Type::Enumeration(items)) => items.contains(&bare.name()),
        _ => false,
    };
    match dictionary.underlying(expected) {
        Type::Select(_) => describe::defined_types(dictionary, expected).into_iter().any(takes),
        _ => takes(expected),
    }
}
