//! A digest of an instance and all that it leads to, by value: instance names, the order of records and of sets,
//! the spelling of numbers, names and styles do not count.

use foldhash::HashMap;
use twox_hash::XxHash3_128;

use crate::express::ast::{Collection, Simple};
use crate::finding::Id;
use crate::graph::geometry::Digest;
use crate::part21::{Form, Key, Kind, Record, Value};
use crate::schema::significance::Significance;
use crate::schema::{Attribute, Dictionary, Entity, Model, Shape, Type, TypeId};

/// Stands in place of the digest of an instance that is lost, or leads to one that is lost or undefined.
const UNREADABLE: Digest = Digest::MAX;
const UNVISITED: u32 = 0;
const DONE: u32 = u32::MAX;

pub fn hash(bytes: &[u8]) -> Digest {
    XxHash3_128::oneshot(bytes)
}

pub fn hash_pair(one: Digest, other: Digest) -> Digest {
    hash([one.to_le_bytes(), other.to_le_bytes()].as_flattened())
}

/// How the instances of one form are written for hashing.
struct Plan {
    entity: Digest,
    is_style: bool,
    /// The parts of a complex instance, sorted by name.
    parts: Vec<usize>,
    /// For each slot, its type, or `None` if its value does not count.
    slots: Vec<Option<TypeId>>,
}

impl Plan {
    fn new(form: &Form, shape: &Shape) -> Self {
        let dictionary = &shape.dictionary;
        let name = |part: usize| match shape.layout.written[part] {
            Some(entity) => dictionary.keyword(entity),
            None => form.keywords[part].clone(),
        };
        let mut parts: Vec<usize> = (0..form.keywords.len()).collect();
        parts.sort_by_cached_key(|&part| name(part));
        let names: Vec<String> = parts.iter().map(|&part| name(part)).collect();
        let slots = shape.layout.slots.iter().enumerate().map(|(number, slot)| {
            let attribute = shape.attribute_in(number);
            let is_text = matches!(dictionary.underlying(slot.type_), Type::Simple { simple: Simple::String, .. });
            let is_name = is_text && attribute != Some(Attribute::literal);
            let is_implied =
                slot.derived_by.is_some() || attribute == Some(Attribute::dimensions) && shape.is(Entity::named_unit);
            (!is_name && !is_implied).then_some(slot.type_)
        });
        Self {
            entity: hash(names.join(" ").as_bytes()),
            is_style: form.is_kept() && Significance::of(shape) == Significance::Appearance,
            parts,
            slots: slots.collect(),
        }
    }
}

enum Step {
    Enter(Key),
    Leave(Key),
}

pub struct Digests<'m> {
    model: &'m Model,
    plans: Vec<Plan>,
    /// Further links to follow. Instances that these join in a ring count as one whole.
    rings: HashMap<Key, Key>,
    /// For each instance: [`UNVISITED`], [`DONE`], or its place in the search's path, counted from 1.
    states: Vec<u32>,
    digests: Vec<Digest>,
    record: Record<'m>,
    /// What is being hashed. It is a field so that its memory is used again.
    bytes: Vec<u8>,
}

impl<'m> Digests<'m> {
    pub fn new(model: &'m Model, rings: HashMap<Key, Key>) -> Self {
        let index = model.index();
        Self {
            model,
            plans: index.forms.iter().zip(&model.shapes).map(|(form, shape)| Plan::new(form, shape)).collect(),
            rings,
            states: vec![UNVISITED; index.len()],
            digests: vec![0; index.len()],
            record: Record::new(&model.text),
            bytes: Vec::new(),
        }
    }

    /// `None` if a faulty record hides some of what it leads to.
    pub fn of(&mut self, key: Key) -> Option<Digest> {
        if self.states[key.0 as usize] != DONE {
            self.search(key);
        }
        Some(self.digests[key.0 as usize]).filter(|&digest| digest != UNREADABLE)
    }

    /// The path-based search for strongly connected components. Each is finished after all that it leads to.
    fn search(&mut self, start: Key) {
        let mut steps = vec![Step::Enter(start)];
        let mut path: Vec<Key> = Vec::new();
        let mut component_starts: Vec<u32> = Vec::new();
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(key) => match self.states[key.0 as usize] {
                    DONE => {}
                    UNVISITED => {
                        if self.enter(key, &mut steps) {
                            path.push(key);
                            self.states[key.0 as usize] = path.len() as u32;
                            component_starts.push(path.len() as u32);
                        }
                    }
                    place => while component_starts.pop_if(|start| *start > place).is_some() {},
                },
                Step::Leave(key) => {
                    if let Some(start) = component_starts.pop_if(|start| *start == self.states[key.0 as usize]) {
                        self.finish(&path[start as usize - 1..]);
                        path.truncate(start as usize - 1);
                    }
                }
            }
        }
    }

    /// Adds the steps for the instance's targets, and gives whether there are any. If not, the instance is done.
    fn enter(&mut self, key: Key, steps: &mut Vec<Step>) -> bool {
        let index = self.model.index();
        index.read(key, &mut self.record);
        steps.push(Step::Leave(key));
        let count_before = steps.len();
        let targets = self.record.values().filter_map(Value::reference).filter_map(|name| index.find(name));
        let targets = targets.chain(self.rings.get(&key).copied());
        steps.extend(targets.filter(|target| self.states[target.0 as usize] != DONE).map(Step::Enter));
        if steps.len() > count_before {
            return true;
        }
        steps.pop();
        self.digests[key.0 as usize] = self.hash_record(key);
        self.states[key.0 as usize] = DONE;
        false
    }

    fn finish(&mut self, component: &[Key]) {
        match *component {
            [key] => self.digests[key.0 as usize] = self.read_and_hash(key),
            _ => self.hash_cycle(component),
        }
        for key in component {
            self.states[key.0 as usize] = DONE;
        }
    }

    /// The result must not depend on where the cycle was entered. So each member is hashed without the others, then
    /// with its neighbours, and then with the sum of all.
    fn hash_cycle(&mut self, members: &[Key]) {
        for _ in 0..2 {
            let round: Vec<Digest> = members.iter().map(|&key| self.read_and_hash(key)).collect();
            for (key, digest) in members.iter().zip(round) {
                self.digests[key.0 as usize] = digest;
            }
        }
        let mut digests = members.iter().map(|key| self.digests[key.0 as usize]);
        let sum = digests.try_fold(0, |sum: Digest, digest| (digest != UNREADABLE).then(|| sum.wrapping_add(digest)));
        for key in members {
            let digest = &mut self.digests[key.0 as usize];
            *digest = sum.map_or(UNREADABLE, |sum| hash_pair(*digest, sum));
        }
    }

    fn read_and_hash(&mut self, key: Key) -> Digest {
        self.model.index().read(key, &mut self.record);
        self.hash_record(key)
    }

    /// The instance's record must be the one that was read last.
    fn hash_record(&mut self, key: Key) -> Digest {
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        let digest = self.write_record(key, &mut bytes).map_or(UNREADABLE, |()| hash(&bytes));
        self.bytes = bytes;
        digest
    }

    fn write_record(&self, key: Key, bytes: &mut Vec<u8>) -> Option<()> {
        let plan = &self.plans[self.model.index().form_id(key).0 as usize];
        if plan.is_style {
            return Some(());
        }
        if self.record.parts.is_empty() || self.model.is_miscounted(key) {
            return None;
        }
        let shape = self.model.shape(key);
        bytes.extend(plan.entity.to_le_bytes());
        for &part in &plan.parts {
            let slots = &plan.slots[shape.layout.parts[part].clone()];
            for (position, value) in self.record.parameters(self.record.parts.get(part)?).enumerate() {
                match slots.get(position) {
                    Some(None) => {}
                    Some(&type_) => self.write_value(value, type_, &shape.dictionary, bytes)?,
                    // No dictionary knows the entity. Its texts are taken for names.
                    None if value.string_body().is_some() => {}
                    None => self.write_value(value, None, &shape.dictionary, bytes)?,
                }
            }
        }
        Some(())
    }

    /// Each value starts with a byte for its kind. The parser limits how deep lists are nested.
    fn write_value(
        &self,
        value: Value<'_>,
        type_: Option<TypeId>,
        dictionary: &Dictionary,
        bytes: &mut Vec<u8>,
    ) -> Option<()> {
        let mut write = |kind: Kind, content: &[u8]| {
            bytes.push(kind as u8);
            bytes.extend_from_slice(content);
        };
        match value.kind() {
            Kind::Reference if value.reference() == Some(Id::SOLIDWORKS_NONE) => write(Kind::Unset, &[]),
            Kind::Reference => {
                let digest = self.digests[self.model.index().find(value.reference()?)?.0 as usize];
                write(Kind::Reference, &Some(digest).filter(|&digest| digest != UNREADABLE)?.to_le_bytes());
            }
            // Adding zero turns -0 into 0.
            Kind::Real | Kind::Integer => write(Kind::Real, &(value.real()? + 0.0).to_le_bytes()),
            Kind::String | Kind::CurlyString => write(Kind::String, &hash(value.string()?.as_bytes()).to_le_bytes()),
            Kind::Enumeration => write(Kind::Enumeration, &hash(&value.word()).to_le_bytes()),
            Kind::Binary | Kind::Constant => write(value.kind(), &hash(value.written()).to_le_bytes()),
            Kind::Unset | Kind::Derived | Kind::Blank => write(Kind::Unset, &[]),
            // The value is in another file.
            Kind::ValueName | Kind::Resource => return None,
            Kind::Typed => {
                let inner = value.items().next()?;
                let named = (inner.kind() == Kind::List).then(|| dictionary.named(&value.name().to_lowercase()));
                self.write_value(inner, named.flatten(), dictionary, bytes)?;
            }
            Kind::List => self.write_list(value, type_, dictionary, bytes)?,
        }
        Some(())
    }

    fn write_list(
        &self,
        list: Value<'_>,
        type_: Option<TypeId>,
        dictionary: &Dictionary,
        bytes: &mut Vec<u8>,
    ) -> Option<()> {
        let (element, is_unordered) = match type_.map(|type_| dictionary.underlying(type_)) {
            Some(&Type::Aggregate { element, collection, .. }) => {
                (Some(element), matches!(collection, Collection::Set | Collection::Bag))
            }
            _ => (None, false),
        };
        bytes.push(Kind::List as u8);
        let start = bytes.len();
        let mut sum: Digest = 0;
        for item in list.items() {
            self.write_value(item, element, dictionary, bytes)?;
            if is_unordered {
                sum = sum.wrapping_add(hash(&bytes[start..]));
                bytes.truncate(start);
            }
        }
        if is_unordered {
            bytes.extend(sum.to_le_bytes());
        }
        bytes.push(b')');
        Some(())
    }
}
