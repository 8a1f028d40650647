//! The attributes of entities, and their UNIQUE and INVERSE rules.

use super::Compiler;
use super::declared::has_computed_size;
use super::rule::label;
use crate::express::ast;
use crate::rules::program::{Definition, Inverse, InverseId, Member, RuleKind};
use crate::rules::tree::{Expr, MemberId, Role};
use crate::schema::TypeId;
use crate::sorting::Order;

/// Each explicit attribute's name, with the declaration that it may share with others.
fn explicit_attributes(entity: &ast::Entity) -> impl Iterator<Item = (&ast::AttributeName, &ast::Explicit)> {
    entity.explicit.iter().flat_map(|explicit| explicit.names.iter().map(move |name| (name, explicit)))
}

impl<'s> Compiler<'s> {
    pub(super) fn entities(&mut self, entities: &'s [ast::Entity]) {
        let dictionary = self.dictionary;
        let entities: Vec<_> =
            entities.iter().filter_map(|entity| Some((dictionary.entity_named(&entity.name)?, entity))).collect();
        let mut supertypes_first = entities.clone();
        supertypes_first.order_by_key(|&(id, _)| dictionary.lineage(id).len());
        for (id, entity) in supertypes_first {
            self.declare_members(id, entity);
        }
        for (id, entity) in entities {
            self.define_members(id, entity);
            self.unique_rules(id, entity);
            self.where_rules(&entity.name, &entity.rules);
        }
    }

    /// The attribute that an entity, or else the first of its supertypes, has under a name.
    pub(super) fn member(&self, entity: TypeId, name: &str) -> Option<Member> {
        let name = *self.program.symbols.get(name)?;
        let lineage = self.dictionary.lineage(entity);
        let members_of = |owner: &TypeId| &self.program.members[owner.index()];
        let first = [entity].iter().chain(lineage).flat_map(members_of).find(|member| member.name == name)?.id;
        lineage.iter().rev().flat_map(members_of).find(|member| member.id == first).copied()
    }

    /// Adds one member for each attribute, in the order that `define_members` expects.
    fn declare_members(&mut self, id: TypeId, entity: &'s ast::Entity) {
        for (name, explicit) in explicit_attributes(entity) {
            let owner = name.owner.as_ref().and_then(|owner| self.dictionary.entity_named(owner)).unwrap_or(id);
            let definition = match self.dictionary.find_attribute(owner, &name.name) {
                Some(attribute) => {
                    let set_bounds = has_computed_size(&explicit.type_).then(|| self.new_body());
                    Definition::Explicit { attribute, set_bounds }
                }
                // An empty body returns the indeterminate value.
                None => Definition::Derived(self.new_body()),
            };
            self.add_member(id, name, &explicit.type_, definition);
        }
        for derived in &entity.derived {
            let body = self.new_body();
            self.add_member(id, &derived.name, &derived.type_, Definition::Derived(body));
        }
        for inverse in &entity.inverse {
            let definition = Definition::Inverse(self.program.inverses.len());
            self.program.inverses.push(self.inverse(inverse));
            self.add_member(id, &inverse.name, &inverse.type_, definition);
        }
    }

    fn inverse(&self, inverse: &ast::Inverse) -> Inverse {
        let user = self.entity_of(&inverse.type_);
        let owner = inverse.for_entity.as_ref().map_or(user, |owner| self.dictionary.entity_named(owner));
        let attribute = owner.and_then(|owner| self.dictionary.find_attribute(owner, &inverse.for_attribute));
        let role = user.zip(attribute).map(|(entity, attribute)| Role { entity, attribute });
        let collection =
            if let ast::Type::Aggregate { collection, .. } = inverse.type_ { Some(collection) } else { None };
        Inverse { role, collection, bounds: None }
    }

    fn add_member(&mut self, entity: TypeId, name: &ast::AttributeName, type_: &ast::Type, definition: Definition) {
        let owner = name.owner.as_ref().and_then(|owner| self.dictionary.entity_named(owner));
        let redeclared = owner.and_then(|owner| self.member(owner, &name.name));
        self.next_member += 1;
        let member = Member {
            id: redeclared.map_or(MemberId(self.next_member), |member| member.id),
            name: self.symbol(name.renamed.as_ref().unwrap_or(&name.name)),
            definition,
            entity: self.entity_of(type_),
        };
        self.program.members[entity.index()].push(member);
    }

    fn define_members(&mut self, id: TypeId, entity: &'s ast::Entity) {
        let mut members = self.program.members[id.index()].clone().into_iter();
        for ((name, explicit), member) in explicit_attributes(entity).zip(&mut members) {
            let Definition::Explicit { set_bounds: Some(body), .. } = member.definition else { continue };
            self.fill_with_self(body, Some(id), |compiler| {
                let stored = compiler.parameter("", None);
                compiler.returning(&explicit.type_, Expr::Variable(stored))
            });
            let condition = self.size_condition(Some(id), &explicit.type_, member.of_self());
            self.add_rule(&entity.name, name.name.clone(), &explicit.span, RuleKind::Entity { entity: id, condition });
        }
        for (derived, member) in entity.derived.iter().zip(&mut members) {
            let Definition::Derived(body) = member.definition else { continue };
            self.fill_with_self(body, Some(id), |compiler| {
                let value = compiler.value(&derived.value);
                compiler.returning(&derived.type_, value)
            });
        }
        for (declaration, member) in entity.inverse.iter().zip(members) {
            let Definition::Inverse(inverse) = member.definition else { continue };
            self.inverse_rule(id, &entity.name, declaration, inverse);
        }
    }

    fn inverse_rule(&mut self, entity: TypeId, owner: &str, declaration: &'s ast::Inverse, inverse: InverseId) {
        let bounds = match &declaration.type_ {
            ast::Type::Aggregate { bounds, .. } => match bounds.as_deref() {
                None | Some([ast::Expr::Integer(0), ast::Expr::Indeterminate]) => return,
                Some(bounds) => self.function_of_self(Some(entity), |compiler| Expr::list(compiler.values(bounds))),
            },
            _ => self.function_of_self(Some(entity), |_| Expr::list([Expr::integer(1), Expr::integer(1)])),
        };
        self.program.inverses[inverse].bounds = Some(bounds);
        let kind = RuleKind::Inverse { entity, inverse };
        self.add_rule(owner, declaration.name.name.clone(), &declaration.span, kind);
    }

    fn unique_rules(&mut self, id: TypeId, entity: &'s ast::Entity) {
        for (position, rule) in entity.unique.iter().enumerate() {
            let value = |name: &ast::AttributeName| {
                let owner = name.owner.as_ref().map_or(Some(id), |owner| self.dictionary.entity_named(owner));
                match owner.and_then(|owner| self.member(owner, &name.name)) {
                    Some(member) => member.of_self(),
                    None => Expr::Unresolved(format!("{} has no attribute {}", entity.name, name.name)),
                }
            };
            let list = Expr::list(rule.attributes.iter().map(value));
            let kind = RuleKind::Unique { entity: id, values: self.function_of_self(Some(id), |_| list) };
            self.add_rule(&entity.name, label(rule.label.as_deref(), position), &rule.span, kind);
        }
    }
}
