//! Reads the compact form that `facts` writes, and resolves its names.

use foldhash::HashMap;

use super::dictionary::{Attribute, Dictionary, Entity, Redeclaration, Type, TypeId};
use super::notation::{declared_name, is_entity_line};
use crate::express::ast::{Collection, Simple, Subtypes};
use crate::limits;

pub struct LinkError {
    /// From 0.
    pub line: usize,
    pub message: String,
}

/// `name:type` in the line of an entity.
struct AttributeWord<'l> {
    name: &'l str,
    type_: &'l str,
}

impl Dictionary {
    pub fn link(name: &str, title: &str, lines: &[&str]) -> Result<Self, LinkError> {
        let (mut order, types): (Vec<usize>, Vec<usize>) = (0..lines.len()).partition(|&at| is_entity_line(lines[at]));
        let mut dictionary = Self { name: name.to_owned(), title: title.to_owned(), ..Self::default() };
        dictionary.entities.resize_with(order.len(), Entity::default);
        dictionary.by_name.reserve(lines.len());
        order.extend(types);
        let lines: Vec<&str> = order.iter().map(|&at| lines[at]).collect();
        let linker = Linker { dictionary, lines: &lines, unnamed: HashMap::default(), redeclared: HashMap::default() };
        linker.link().map_err(|fault| LinkError { line: order[fault.line], ..fault })
    }
}

struct Linker<'l> {
    dictionary: Dictionary,
    /// One for each named type, by its id.
    lines: &'l [&'l str],
    unnamed: HashMap<&'l str, TypeId>,
    /// The redeclared attributes of each entity. They are linked after those of its supertypes.
    redeclared: HashMap<usize, Vec<AttributeWord<'l>>>,
}

impl<'l> Linker<'l> {
    /// An error's line is the id of the faulty type.
    fn link(mut self) -> Result<Dictionary, LinkError> {
        let all: Vec<usize> = (0..self.lines.len()).collect();
        self.each(&all, Self::declare)?;
        self.each(&all, Self::define)?;
        let mut bases_first = self.bases_first()?;
        bases_first.retain(|id| self.redeclared.contains_key(id));
        self.each(&bases_first, Self::redeclare)?;
        Ok(self.finish())
    }

    fn each(&mut self, ids: &[usize], step: fn(&mut Self, usize) -> Result<(), String>) -> Result<(), LinkError> {
        ids.iter().try_for_each(|&id| step(self, id).map_err(|message| LinkError { line: id, message }))
    }

    fn declare(&mut self, id: usize) -> Result<(), String> {
        let name = declared_name(self.lines[id]);
        if self.dictionary.by_name.insert(name.to_owned(), TypeId(id as u32)).is_some() {
            return Err(format!("{name} is declared twice"));
        }
        self.dictionary.names.push(name.to_owned());
        self.dictionary.types.push(Type::Entity);
        Ok(())
    }

    fn named(&self, name: &str) -> Result<TypeId, String> {
        self.dictionary.named(name).ok_or_else(|| format!("{name} is used here and never declared"))
    }

    fn entity(&self, name: &str) -> Result<TypeId, String> {
        Some(self.named(name)?)
            .filter(|&id| self.dictionary.is_entity(id))
            .ok_or_else(|| format!("{name} is not an entity"))
    }

    fn define(&mut self, id: usize) -> Result<(), String> {
        let mut words = self.lines[id].split(' ');
        let kind = words.nth(1);
        match self.dictionary.entities.get_mut(id) {
            Some(entity) => {
                entity.is_abstract = kind == Some("abstract");
                words.try_for_each(|word| self.entity_fact(id, word))
            }
            None => self.define_type(id, kind, words),
        }
    }

    fn define_type(
        &mut self,
        id: usize,
        kind: Option<&str>,
        mut words: impl Iterator<Item = &'l str>,
    ) -> Result<(), String> {
        self.dictionary.types[id] = match kind {
            Some("select") => Type::Select(words.map(|member| self.named(member)).collect::<Result<_, _>>()?),
            Some("enumeration") => Type::Enumeration(words.map(str::to_ascii_uppercase).collect()),
            _ => Type::Alias(self.type_(words.next().unwrap_or(""))?),
        };
        Ok(())
    }

    fn entity_fact(&mut self, id: usize, word: &'l str) -> Result<(), String> {
        match word.as_bytes() {
            [b'=', ..] => Ok(()),
            [b'<', ..] => self.supertype(id, &word[1..]),
            [b'>', ..] => {
                self.constraint(id, &word[1..]);
                Ok(())
            }
            _ => word.split_once(':').map_or(Ok(()), |(name, type_)| self.attribute(id, name, type_)),
        }
    }

    fn supertype(&mut self, id: usize, name: &str) -> Result<(), String> {
        let supertype = self.entity(name)?;
        self.dictionary.entities[id].supertypes.push(supertype);
        Ok(())
    }

    fn constraint(&mut self, id: usize, mut word: &str) {
        let subtypes = self.subtypes(&mut word);
        self.dictionary.entities[id].constraints.push(subtypes);
    }

    fn attribute(&mut self, id: usize, name: &'l str, type_: &'l str) -> Result<(), String> {
        if name.contains('.') {
            self.redeclared.entry(id).or_default().push(AttributeWord { name, type_ });
        } else {
            let is_optional = name.ends_with('?');
            let name = name.trim_end_matches('?');
            let attribute = Attribute { name: name.to_owned(), type_: self.type_(type_)?, is_optional };
            self.dictionary.entities[id].attributes.push(attribute);
        }
        Ok(())
    }

    /// A long form may name a subtype that was pruned from it. That one is never present.
    fn subtypes(&self, rest: &mut &str) -> Subtypes<TypeId> {
        let (name, after) = rest.split_at(rest.find(['(', ',', ')']).unwrap_or(rest.len()));
        *rest = after;
        if !rest.starts_with('(') {
            return self.dictionary.entity_named(name).map_or(Subtypes::AndOr(Vec::new()), Subtypes::Entity);
        }
        self.operation(name, rest)
    }

    fn operation(&self, name: &str, rest: &mut &str) -> Subtypes<TypeId> {
        let mut operands = Vec::new();
        while let Some(after) = rest.strip_prefix(['(', ',']) {
            *rest = after;
            operands.push(self.subtypes(rest));
        }
        *rest = rest.strip_prefix(')').unwrap_or(rest);
        match name {
            "oneof" => Subtypes::OneOf(operands),
            "and" => Subtypes::And(operands),
            "total" => Subtypes::TotalOver(operands),
            _ => Subtypes::AndOr(operands),
        }
    }

    fn type_(&mut self, word: &'l str) -> Result<TypeId, String> {
        match self.dictionary.named(word).or_else(|| self.unnamed.get(word).copied()) {
            Some(id) => Ok(id),
            None => self.new_type(word),
        }
    }

    fn new_type(&mut self, word: &'l str) -> Result<TypeId, String> {
        let (head, element) = word.split_once('/').unwrap_or((word, ""));
        let mut pieces = head.split(['[', ':', ']', '(', ')']);
        let name = pieces.next().unwrap_or("");
        let mut number = || pieces.next().and_then(|digits| digits.parse::<i64>().ok());
        let type_ = if let Some(simple) = Simple::ALL.into_iter().find(|simple| simple.word() == name) {
            Type::Simple {
                simple,
                width: number().and_then(|width| width.try_into().ok()),
                is_fixed: head.ends_with("fixed"),
            }
        } else if let Some(collection) = Collection::ALL.into_iter().find(|collection| collection.word() == name) {
            let is_unique = head.ends_with("unique");
            let is_optional = head.contains("optional");
            Type::Aggregate {
                collection,
                low: number(),
                high: number(),
                is_unique,
                is_optional,
                element: self.type_(element)?,
            }
        } else {
            return self.named(word);
        };
        let id = TypeId(self.dictionary.types.len() as u32);
        self.dictionary.types.push(type_);
        self.unnamed.insert(word, id);
        Ok(id)
    }

    /// The named types, each after its supertypes or what it is an alias of. Cycles are refused here,
    /// so that nothing later needs to guard against them.
    fn bases_first(&self) -> Result<Vec<usize>, LinkError> {
        let count = self.dictionary.names.len();
        let mut heights = vec![0; count];
        let mut order = Vec::with_capacity(count);
        for id in 0..count {
            self.height(id, 0, &mut heights, &mut order).ok_or_else(|| {
                let name = &self.dictionary.names[id];
                let limit = limits::EXPRESS_DEPTH;
                let message = format!("{name} derives from itself, or through more than {limit} other types");
                LinkError { line: id, message }
            })?;
        }
        Ok(order)
    }

    /// The length of the longest chain of bases that starts at a type, or `None` if it is past the limit. A height of
    /// 0 is not yet known. Unnamed types have no entry and count as 1. Adds the type to `order` after its bases.
    fn height(&self, id: usize, depth: usize, heights: &mut [usize], order: &mut Vec<usize>) -> Option<usize> {
        if *heights.get(id).unwrap_or(&1) == 0 && depth <= limits::EXPRESS_DEPTH {
            let bases = match &self.dictionary.types[id] {
                Type::Entity => self.dictionary.entities[id].supertypes.as_slice(),
                Type::Alias(underlying) => std::slice::from_ref(underlying),
                _ => &[],
            };
            let mut height = 1;
            for base in bases {
                height = height.max(1 + self.height(base.index(), depth + 1, heights, order)?);
            }
            heights[id] = height;
            order.push(id);
        }
        Some(*heights.get(id).unwrap_or(&1)).filter(|height| (1..=limits::EXPRESS_DEPTH).contains(height))
    }

    fn redeclare(&mut self, id: usize) -> Result<(), String> {
        for AttributeWord { name, type_ } in self.redeclared.remove(&id).unwrap_or_default() {
            let Some((owner, name)) = name.split_once('.') else { continue };
            let is_optional = name.ends_with('?');
            let name = name.trim_end_matches('?');
            let (name, renamed) = name.split_once('~').map_or((name, None), |(name, new)| (name, Some(new.to_owned())));
            let attribute = self.dictionary.find_attribute(self.entity(owner)?, name);
            let type_ = if type_ == "*" { None } else { Some(self.type_(type_)?) };
            match attribute {
                Some(attribute) => {
                    self.dictionary.entities[id].redeclarations.push(Redeclaration {
                        attribute,
                        renamed,
                        type_,
                        is_optional,
                    });
                }
                // A derived attribute that is derived again has no place in a record.
                None if type_.is_none() => {}
                None => return Err(format!("{owner} has no attribute {name} to redeclare")),
            }
        }
        Ok(())
    }

    fn finish(self) -> Dictionary {
        let mut dictionary = self.dictionary;
        let all = (0..dictionary.types.len() as u32).map(TypeId);
        dictionary.resolved = all.clone().map(|id| dictionary.aliases(id).last().unwrap_or(id)).collect();

        let mut admitted_by = vec![Vec::new(); dictionary.names.len()];
        for id in all.take(dictionary.names.len()) {
            let members = match (dictionary.declared(id), dictionary.underlying(id)) {
                (Type::Select(members), _) => members.as_slice(),
                (Type::Alias(underlying), Type::Select(_) | Type::Entity) => std::slice::from_ref(underlying),
                _ => &[],
            };
            members.iter().for_each(|member| admitted_by[member.index()].push(id));
        }
        dictionary.admitted_by = admitted_by;
        dictionary
    }
}
