//! The attributes and local rules of entities.

use super::{Compiler, has_computed_size};
use crate::express::ast::{self, Collection};
use crate::rules::program::{
    AttributeName, Declared, Definition, Expr, Inverse, Member, MemberId, Role, RuleKind, Variable,
};
use crate::rules::value::Value;
use crate::schema::TypeId;

const SELF: Expr = Expr::Variable(Variable { slot: 0, outer: None });

impl<'s> Compiler<'s> {
    pub(super) fn entities(&mut self, entities: &'s [ast::Entity]) {
        let dictionary = self.dictionary;
        let entities: Vec<_> =
            entities.iter().filter_map(|entity| Some((dictionary.entity_named(&entity.name)?, entity))).collect();
        let mut supertypes_first = entities.clone();
        supertypes_first.sort_by_key(|&(id, _)| dictionary.lineage(id).len());
        supertypes_first.into_iter().for_each(|(id, entity)| self.declare_members(id, entity));
        for (id, entity) in entities {
            self.define_members(id, entity);
            self.unique_rules(id, entity);
            self.where_rules(&entity.name, &entity.rules);
        }
    }

    /// What an entity, or else the first of its supertypes, means by a name.
    pub(super) fn member(&self, entity: TypeId, name: &str) -> Option<Member> {
        let name = *self.program.symbols.get(name)?;
        let lineage = self.dictionary.lineage(entity);
        let members_of = |owner: &TypeId| &self.program.members[owner.index()];
        let first = [entity].iter().chain(lineage).flat_map(members_of).find(|member| member.name == name)?.id;
        lineage.iter().rev().flat_map(members_of).find(|member| member.id == first).copied()
    }

    /// Adds one member for each attribute, in the order in which `define_members` meets them.
    fn declare_members(&mut self, id: TypeId, entity: &'s ast::Entity) {
        for (name, explicit) in
            entity.explicit.iter().flat_map(|explicit| explicit.names.iter().map(move |name| (name, explicit)))
        {
            let owner = name.owner.as_ref().and_then(|owner| self.dictionary.entity_named(owner)).unwrap_or(id);
            let bounded = has_computed_size(&explicit.type_).then(|| self.new_body());
            let attribute = self.dictionary.find_attribute(owner, &name.name);
            let definition =
                attribute.map_or_else(|| Definition::Derived(self.new_body()), |it| Definition::Explicit(it, bounded));
            self.add_member(id, name, &explicit.type_, definition);
        }
        for derived in &entity.derived {
            let body = self.new_body();
            self.add_member(id, &derived.name, &derived.type_, Definition::Derived(body));
        }
        for inverse in &entity.inverse {
            let user = self.entity_of(&inverse.type_);
            let owner = inverse.for_entity.as_ref().map_or(user, |owner| self.dictionary.entity_named(owner));
            let attribute = owner.and_then(|owner| self.dictionary.find_attribute(owner, &inverse.for_attribute));
            let collection =
                if let ast::Type::Aggregate { collection, .. } = inverse.type_ { Some(collection) } else { None };
            self.program.inverses.push(Inverse {
                role: user.zip(attribute).map(|(entity, attribute)| Role { entity, attribute }),
                collection,
            });
            self.add_member(id, &inverse.name, &inverse.type_, Definition::Inverse(self.program.inverses.len() - 1));
        }
    }

    fn add_member(&mut self, entity: TypeId, name: &ast::AttributeName, type_: &ast::Type, definition: Definition) {
        let redeclared =
            name.owner.as_ref().and_then(|owner| self.member(self.dictionary.entity_named(owner)?, &name.name));
        self.next_member += 1;
        let id = redeclared.map_or(MemberId(self.next_member), |member| member.id);
        let member = Member {
            id,
            name: self.symbol(name.renamed.as_ref().unwrap_or(&name.name)),
            definition,
            entity: self.entity_of(type_),
        };
        self.program.members[entity.index()].push(member);
    }

    fn define_members(&mut self, id: TypeId, entity: &'s ast::Entity) {
        let mut members = self.program.members[id.index()].clone().into_iter();
        for (name, explicit) in
            entity.explicit.iter().flat_map(|explicit| explicit.names.iter().map(move |name| (name, explicit)))
        {
            let Some(member @ Member { definition: Definition::Explicit(_, Some(bounded)), .. }) = members.next()
            else {
                continue;
            };
            self.fill_about_self(bounded, Some(id), |compiler| {
                compiler.parameter("", Declared::default(), None);
                compiler.returning(&explicit.type_, Expr::Variable(Variable { slot: 1, outer: None }))
            });
            let value = Expr::Attribute(Box::new(SELF), AttributeName { name: member.name, member: Some(member.id) });
            if let Some(body) = self.computed_size(Some(id), &explicit.type_, value) {
                self.add_rule(&entity.name, (Some(&name.name), 0), &explicit.span, RuleKind::Where(id, body));
            }
        }
        for derived in &entity.derived {
            let Some(Member { definition: Definition::Derived(body), .. }) = members.next() else { continue };
            self.fill_about_self(body, Some(id), |compiler| {
                let value = compiler.value(&derived.value);
                compiler.returning(&derived.type_, value)
            });
        }
        for inverse in &entity.inverse {
            let Some(Member { definition: Definition::Inverse(number), .. }) = members.next() else { continue };
            let bounds = match &inverse.type_ {
                ast::Type::Aggregate { bounds: None, .. } => continue,
                ast::Type::Aggregate { bounds: Some(bounds), .. } => match &**bounds {
                    [ast::Expr::Integer(0), ast::Expr::Indeterminate] => continue,
                    bounds => self.about_self(Some(id), |compiler| {
                        Expr::Aggregate(bounds.iter().map(|bound| (compiler.value(bound), None)).collect())
                    }),
                },
                _ => self.about_self(Some(id), |_| {
                    Expr::Value(Value::aggregate(Collection::List, vec![Value::integer(1); 2]))
                }),
            };
            self.add_rule(
                &entity.name,
                (Some(&inverse.name.name), 0),
                &inverse.span,
                RuleKind::Inverse(id, number, bounds),
            );
        }
    }

    fn unique_rules(&mut self, id: TypeId, entity: &'s ast::Entity) {
        for (position, rule) in entity.unique.iter().enumerate() {
            let body = self.about_self(Some(id), |compiler| {
                let value = |name: &ast::AttributeName| {
                    let owner = name.owner.as_ref().map_or(Some(id), |owner| compiler.dictionary.entity_named(owner));
                    match owner.and_then(|owner| compiler.member(owner, &name.name)) {
                        Some(member) => Expr::Attribute(
                            Box::new(SELF),
                            AttributeName { name: member.name, member: Some(member.id) },
                        ),
                        None => Expr::Unresolved(format!("{} has no attribute {}", entity.name, name.name)),
                    }
                };
                Expr::Aggregate(rule.attributes.iter().map(|name| (value(name), None)).collect())
            });
            self.add_rule(&entity.name, (rule.label.as_ref(), position), &rule.span, RuleKind::Unique(id, body));
        }
    }
}
