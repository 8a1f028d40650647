//! Reads the compact form that `facts` writes, and resolves its names.

use foldhash::HashMap;

use super::dictionary::{Attribute, Dictionary, Entity, Glance, Redeclaration, Type, TypeId};
use crate::express::ast::{Collection, Simple, Subtypes};
use crate::limits;

/// The number of the line at fault, from 0, and what is wrong with it.
pub type LinkError = (usize, String);

impl Dictionary {
    pub fn link(name: &str, title: &str, lines: &[&str]) -> Result<Self, LinkError> {
        let kind = |line: &str| matches!(line.split(' ').nth(1), Some("entity" | "abstract"));
        let (mut order, types): (Vec<usize>, Vec<usize>) = (0..lines.len()).partition(|&line| kind(lines[line]));
        let entity_count = order.len();
        order.extend(types);

        let dictionary = Self { name: name.to_owned(), title: title.to_owned(), ..Self::default() };
        let mut linker = Linker { dictionary, unnamed: HashMap::default() };
        let at_line = |id: usize| {
            let line = order[id];
            move |message| (line, message)
        };
        for (id, &line) in order.iter().enumerate() {
            linker.declare(lines[line].split(' ').next().unwrap_or("")).map_err(at_line(id))?;
        }
        linker.dictionary.entities.resize_with(entity_count, Entity::default);
        for (id, &line) in order.iter().enumerate() {
            linker.define(id, lines[line]).map_err(at_line(id))?;
        }
        let bases_first = linker.bases_first().map_err(|(id, message)| at_line(id)(message))?;
        for &id in bases_first.iter().filter(|&&id| id < entity_count) {
            linker.redeclare(id, lines[order[id]]).map_err(at_line(id))?;
        }
        Ok(linker.finish())
    }
}

struct Linker<'l> {
    dictionary: Dictionary,
    unnamed: HashMap<&'l str, TypeId>,
}

impl<'l> Linker<'l> {
    #[inline(never)]
    fn declare(&mut self, name: &str) -> Result<(), String> {
        let id = TypeId(self.dictionary.names.len() as u32);
        if self.dictionary.by_name.insert(name.to_owned(), id).is_some() {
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
            .ok_or_else(|| format!("{name} is no entity"))
    }

    #[inline(never)]
    fn define(&mut self, id: usize, line: &'l str) -> Result<(), String> {
        let mut words = line.split(' ').skip(1);
        self.dictionary.types[id] = match words.next() {
            Some("type") => Type::Alias(self.type_(words.next().unwrap_or(""))?),
            Some("select") => Type::Select(words.map(|member| self.named(member)).collect::<Result<_, _>>()?),
            Some("enumeration") => Type::Enumeration(words.map(str::to_ascii_uppercase).collect()),
            kind => {
                let mut entity = Entity::default();
                entity.is_abstract = kind == Some("abstract");
                for word in words {
                    if let Some(supertype) = word.strip_prefix('<') {
                        entity.supertypes.push(self.entity(supertype)?);
                    } else if let Some(mut subtypes) = word.strip_prefix('>') {
                        entity.constraints.push(self.subtypes(&mut subtypes));
                    } else if let Some((name, type_)) = word.split_once(':').filter(|(name, _)| !name.contains('.')) {
                        let (is_optional, name) = (name.ends_with('?'), name.trim_end_matches('?').to_owned());
                        entity.attributes.push(Attribute { name, type_: self.type_(type_)?, is_optional });
                    }
                }
                self.dictionary.entities[id] = entity;
                Type::Entity
            }
        };
        Ok(())
    }

    /// A long form may name a subtype that was pruned from it. That one is never present.
    fn subtypes(&self, rest: &mut &str) -> Subtypes<TypeId> {
        let (name, after) = rest.split_at(rest.find(['(', ',', ')']).unwrap_or(rest.len()));
        *rest = after;
        if !rest.starts_with('(') {
            return self.dictionary.entity_named(name).map_or(Subtypes::AndOr(Vec::new()), Subtypes::Entity);
        }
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
        if let Some(id) = self.dictionary.named(word).or_else(|| self.unnamed.get(word).copied()) {
            return Ok(id);
        }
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
            let (is_unique, is_optional) = (head.ends_with("unique"), head.contains("optional"));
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
    #[inline(never)]
    fn bases_first(&self) -> Result<Vec<usize>, LinkError> {
        let count = self.dictionary.names.len();
        let (mut heights, mut order) = (vec![0; count], Vec::with_capacity(count));
        for id in 0..count {
            self.height(id, 0, &mut heights, &mut order).ok_or_else(|| {
                let (name, limit) = (&self.dictionary.names[id], limits::EXPRESS_DEPTH);
                (id, format!("{name} derives from itself, or through more than {limit} others"))
            })?;
        }
        Ok(order)
    }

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

    #[inline(never)]
    fn redeclare(&mut self, id: usize, line: &'l str) -> Result<(), String> {
        for (name, type_) in line.split(' ').filter_map(|word| word.split_once(':')) {
            let Some((owner, name)) = name.split_once('.') else { continue };
            let (is_optional, name) = (name.ends_with('?'), name.trim_end_matches('?'));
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
                // A derived attribute that is derived anew has no place in a record.
                None if type_.is_none() => {}
                None => return Err(format!("{owner} has no attribute {name} to redeclare")),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(self) -> Dictionary {
        let mut dictionary = self.dictionary;
        let all = (0..dictionary.types.len() as u32).map(TypeId);
        dictionary.resolved = all.clone().map(|id| dictionary.aliases(id).last().unwrap_or(id)).collect();
        dictionary.glances = all.clone().map(|id| Glance::of(dictionary.underlying(id))).collect();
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
