//! WHERE rules, global rules, and the rules that check a bound or a width which is an expression.

use std::ops::Range;

use super::Compiler;
use super::declared::{has_computed_size, innermost};
use crate::express::ast::{self, Operator};
use crate::rules::builtin::Builtin;
use crate::rules::program::{GlobalCondition, Rule, RuleKind};
use crate::rules::tree::{BodyId, Expr, Literal, Statement};
use crate::schema::TypeId;

/// A rule without a label is named by its position, counted from 1.
pub fn label(written: Option<&str>, position: usize) -> String {
    written.map_or_else(|| (position + 1).to_string(), str::to_owned)
}

impl<'s> Compiler<'s> {
    pub(super) fn add_rule(&mut self, owner: &str, label: String, span: &Range<usize>, kind: RuleKind) {
        let lines: Vec<&str> = self.text[span.clone()].lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        self.program.rules.push(Rule { owner: owner.to_owned(), label, text: lines.join("\n  "), kind });
    }

    pub(super) fn where_rules(&mut self, owner: &str, rules: &'s [ast::DomainRule]) {
        let Some(id) = self.dictionary.named(owner) else { return };
        let entity = self.dictionary.entity_named(owner);
        for (position, rule) in rules.iter().enumerate() {
            let condition = self.function_of_self(entity, |compiler| compiler.value(&rule.condition));
            let kind = match entity {
                Some(entity) => RuleKind::Entity { entity, condition },
                None => RuleKind::Type { type_: id, condition },
            };
            self.add_rule(owner, label(rule.label.as_deref(), position), &rule.span, kind);
        }
    }

    pub(super) fn type_rules(&mut self, declaration: &'s ast::TypeDeclaration) {
        self.where_rules(&declaration.name, &declaration.rules);
        if let ast::Underlying::Type(underlying) = &declaration.underlying
            && has_computed_size(underlying)
            && let Some(type_) = self.dictionary.named(&declaration.name)
        {
            let start = declaration.offset;
            let end = self.text[start..].find(';').map_or(self.text.len(), |length| start + length + 1);
            let condition = self.size_condition(None, underlying, Expr::SELF);
            self.add_rule(&declaration.name, "size".into(), &(start..end), RuleKind::Type { type_, condition });
        }
    }

    /// A body that says whether `value` fits the bounds and the width of its type.
    pub(super) fn size_condition(&mut self, entity: Option<TypeId>, type_: &'s ast::Type, value: Expr) -> BodyId {
        let body = self.new_body();
        self.fill_with_self(body, entity, |compiler| {
            let (width, is_fixed) = match innermost(type_) {
                ast::Type::Simple { width: Some(width), is_fixed, .. } => (compiler.value(width), *is_fixed),
                _ => (Expr::INDETERMINATE, false),
            };
            let declared = compiler.declared(type_);
            let bounded = compiler.temporary(declared);
            let is_fixed = Expr::Literal(Literal::Logical(is_fixed.into()));
            let arguments = vec![Expr::Variable(bounded.variable), width, is_fixed];
            vec![Statement::Assign(bounded, value), Statement::Return(Expr::Builtin(Builtin::FitsSize, arguments))]
        });
        body
    }

    pub(super) fn global_rule(&mut self, rule: &'s ast::Rule) {
        self.populations = rule.entities.iter().map(String::as_str).collect();
        let setup = self.new_body();
        let add_clauses = |compiler: &mut Self| {
            for (position, clause) in rule.rules.iter().enumerate() {
                let condition = global_condition(compiler.value(&clause.condition));
                let label = label(clause.label.as_deref(), position);
                compiler.add_rule(&rule.name, label, &clause.span, RuleKind::Global { setup, condition });
            }
        };
        self.fill(setup, |compiler| compiler.algorithm(&rule.body, add_clauses));
    }
}

fn global_condition(condition: Expr) -> GlobalCondition {
    let required_empty = match condition.as_binary() {
        Some((size, Operator::Equal, zero)) if zero.as_integer() == Some(0) => size.as_size_of(),
        Some((zero, Operator::Equal, size)) if zero.as_integer() == Some(0) => size.as_size_of(),
        Some((aggregate, Operator::Equal, empty)) if empty.is_empty_aggregate() => Some(aggregate),
        _ => None,
    };
    match required_empty {
        Some(Expr::Query(query)) => GlobalCondition::FindsNothing((**query).clone()),
        _ => GlobalCondition::Holds(condition),
    }
}
