//! Reads the compact form that `facts` writes, and resolves its names.

use foldhash::HashMap;

use super::dictionary::{Attribute, Dictionary, Entity, Redeclaration, Type, TypeId};
use super::glance::Glance;
use super::notation::{Pieces, cut, declared_name, is_entity_line, without_optional_mark};
use crate::express::ast::{Collection, Simple, Subtypes};
use crate::limits;

/// The number of the line at fault, from 0, and what is wrong with it.
pub type LinkError = (usize, String);

impl Dictionary {
    pub fn link(name: &str, title: &str, lines: &[&str]) -> Result<Self, LinkError> {
        let (mut order, types): (Vec<usize>, Vec<usize>) = (0..lines.len()).partition(|&at| is_entity_line(lines[at]));
        let mut dictionary = Self { name: name.to_owned(), title: title.to_owned(), ..Self::default() };
        dictionary.entities.resize_with(order.len(), Entity::default);
        dictionary.by_name.reserve(lines.len());
        order.extend(types);
        let lines: Vec<&str> = order.iter().map(|&at| lines[at]).collect();
        let linker = Linker { dictionary, lines: &lines, unnamed: HashMap::default(), redeclared: HashMap::default() };
        linker.link().map_err(|(id, message)| (order[id], message))
    }
}

struct Linker<'l> {
    dictionary: Dictionary,
    /// One for each named type, by its id.
    lines: &'l [&'l str],
    unnamed: HashMap<&'l str, TypeId>,
    /// For an entity, the names and types that wait until its supertypes are whole.
    redeclared: HashMap<usize, Vec<(&'l str, &'l str)>>,
}

#[cold]
#[inline(never)]
fn fault(name: &str, what: &str) -> String {
    format!("{name} {what}")
}

impl<'l> Linker<'l> {
    /// An error has the id of the type at fault.
    fn link(mut self) -> Result<Dictionary, LinkError> {
        let all: Vec<usize> = (0..self.lines.len()).collect();
        self.each(&all, Self::declare)?;
        self.each(&all, Self::define)?;
        let mut bases_first = self.bases_first()?;
        bases_first.retain(|id| self.redeclared.contains_key(id));
        self.each(&bases_first, Self::redeclare)?;
        Ok(self.finish())
    }

    #[inline(never)]
    fn each(&mut self, ids: &[usize], step: fn(&mut Self, usize) -> Result<(), String>) -> Result<(), LinkError> {
        ids.iter().try_for_each(|&id| step(self, id).map_err(|message| (id, message)))
    }

    fn declare(&mut self, id: usize) -> Result<(), String> {
        let name = declared_name(self.lines[id]);
        if self.dictionary.by_name.insert(name.to_owned(), TypeId(id as u32)).is_some() {
            return Err(fault(name, "is declared twice"));
        }
        self.dictionary.names.push(name.to_owned());
        self.dictionary.types.push(Type::Entity);
        Ok(())
    }

    fn named(&self, name: &str) -> Result<TypeId, String> {
        self.dictionary.named(name).ok_or_else(|| fault(name, "is used here and never declared"))
    }

    fn entity(&self, name: &str) -> Result<TypeId, String> {
        Some(self.named(name)?).filter(|&id| self.dictionary.is_entity(id)).ok_or_else(|| fault(name, "is no entity"))
    }

    fn define(&mut self, id: usize) -> Result<(), String> {
        let mut words = Pieces(self.lines[id], b' ');
        let kind = words.nth(1);
        match self.dictionary.entities.get_mut(id) {
            Some(entity) => {
                entity.is_abstract = kind == Some("abstract");
                words.try_for_each(|word| self.entity_fact(id, word))
            }
            None => self.define_type(id, kind, words),
        }
    }

    #[inline(never)]
    fn define_type(&mut self, id: usize, kind: Option<&str>, mut words: Pieces<'l>) -> Result<(), String> {
        self.dictionary.types[id] = match kind {
            Some("select") => Type::Select(words.map(|member| self.named(member)).collect::<Result<_, _>>()?),
            Some("enumeration") => Type::Enumeration(words.map(str::to_ascii_uppercase).collect()),
            _ => Type::Alias(self.type_(words.next().unwrap_or(""))?),
        };
        Ok(())
    }

    #[inline(never)]
    fn entity_fact(&mut self, id: usize, word: &'l str) -> Result<(), String> {
        match word.as_bytes() {
            [b'=', ..] => Ok(()),
            [b'<', ..] => self.supertype(id, &word[1..]),
            [b'>', ..] => {
                self.constraint(id, &word[1..]);
                Ok(())
            }
            _ => cut(word, b':').map_or(Ok(()), |(name, type_)| self.attribute(id, name, type_)),
        }
    }

    #[inline(never)]
    fn supertype(&mut self, id: usize, name: &str) -> Result<(), String> {
        let supertype = self.entity(name)?;
        self.dictionary.entities[id].supertypes.push(supertype);
        Ok(())
    }

    #[inline(never)]
    fn constraint(&mut self, id: usize, mut word: &str) {
        let subtypes = self.subtypes(&mut word);
        self.dictionary.entities[id].constraints.push(subtypes);
    }

    #[inline(never)]
    fn attribute(&mut self, id: usize, name: &'l str, type_: &'l str) -> Result<(), String> {
        if cut(name, b'.').is_some() {
            self.redeclared.entry(id).or_default().push((name, type_));
        } else {
            let (name, is_optional) = without_optional_mark(name);
            let attribute = Attribute { name: name.to_owned(), type_: self.type_(type_)?, is_optional };
            self.dictionary.entities[id].attributes.push(attribute);
        }
        Ok(())
    }

    /// A long form may name a subtype that was pruned from it. That one is never present.
    fn subtypes(&self, rest: &mut &str) -> Subtypes<TypeId> {
        let (name, after) =
            rest.split_at(rest.bytes().position(|byte| matches!(byte, b'(' | b',' | b')')).unwrap_or(rest.len()));
        *rest = after;
        if !rest.starts_with('(') {
            return self.dictionary.entity_named(name).map_or(Subtypes::AndOr(Vec::new()), Subtypes::Entity);
        }
        self.operation(name, rest)
    }

    #[inline(never)]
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
        self.dictionary.named(word).map_or_else(|| self.unnamed_type(word), Ok)
    }

    #[inline(never)]
    fn unnamed_type(&mut self, word: &'l str) -> Result<TypeId, String> {
        self.unnamed.get(word).copied().map_or_else(|| self.new_type(word), Ok)
    }

    #[inline(never)]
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

    fn redeclare(&mut self, id: usize) -> Result<(), String> {
        for (name, type_) in self.redeclared.remove(&id).unwrap_or_default() {
            let Some((owner, name)) = name.split_once('.') else { continue };
            let (name, is_optional) = without_optional_mark(name);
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
