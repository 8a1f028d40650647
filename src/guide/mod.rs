//! The PDM Usage Guide's rules on documents. Each rule stands in one place, with its check.

mod equivalences;
mod files;
mod locations;
mod references;
mod representations;
mod versions;

use std::hash::Hash;

use foldhash::HashSet;

use crate::finding::{Code, Coverage, Findings, Id, Layer, Severity, Spot, say};
use crate::graph::part21::Documents;
use crate::graph::{Edge, EdgeKind, Node, NodeKind};
use crate::part21::Key;
use crate::schema::{Model, View};

pub struct Rule {
    pub code: Code,
    /// Who demands it.
    pub source: &'static str,
    /// The rule applies only where the file's schema has this entity.
    needs: &'static str,
    /// The schemas' own rules on the same fault, as entity or global rule, and label.
    covers: &'static [(&'static str, &'static str)],
    check: fn(&mut Check<'_>),
}

const fn code(name: &'static str, severity: Severity, explanation: &'static str) -> Code {
    Code { name, layer: Layer::Guide, severity, explanation }
}

const REFERENCE_PAGE: &str = "PDM Usage Guide, Document Reference";

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [equivalences::RULES, references::RULES, files::RULES, locations::RULES, representations::RULES, versions::RULES]
        .into_iter()
        .flatten()
}

/// The schema rules that are already reported, and for which instance.
pub type Reported = HashSet<(&'static str, &'static str, Id)>;

pub fn is_reported(reported: &Reported, owner: &str, label: &str, instance: Id) -> bool {
    let mut covered = rules().flat_map(|rule| rule.covers);
    covered.any(|&(same, also)| (same, also) == (owner, label) && reported.contains(&(same, also, instance)))
}

pub fn check<'c>(model: &Model, documents: &'c Documents, findings: &mut Findings) -> (Coverage, Reported) {
    // With no dictionary, only the file itself shows that its schema has an entity.
    let has = |entity| match &model.choice {
        Some(choice) => choice.dictionary.entity_named(entity).is_some(),
        None => model.shapes.iter().any(|shape| shape.is(entity)),
    };
    if !has("document") && !has("product_definition_formation") {
        return (Coverage::Skipped, Reported::default());
    }
    let joined = |edge: &'c Edge| {
        let node = |id| documents.node(model.kept(id).filter(|&key| !model.is_miscounted(key))?);
        let name = edge.name.as_deref().filter(|name| !name.is_empty() || has_name(model, edge))?;
        let (from, to) = (node(edge.from)?, node(edge.to)?);
        Some(Relationship { edge, name, from, to, kinds: (from.kind, to.kind) })
    };
    let named = documents.graph.edges.iter().filter(|edge| edge.name.is_some());
    let relationships: Vec<_> = named.filter_map(joined).collect();
    let mut reported = Reported::default();
    let mut is_whole = model.choice.is_some() && model.exchange.is_whole();
    for rule in rules().filter(|rule| has(rule.needs)) {
        (rule.check)(&mut Check {
            model,
            documents,
            relationships: &relationships,
            rule,
            findings,
            reported: &mut reported,
            is_whole: &mut is_whole,
        });
    }
    (Coverage::whole_if(is_whole), reported)
}

/// A relationship whose name is no string is the schema layer's to report.
fn has_name(model: &Model, edge: &Edge) -> bool {
    ["product_definition_formation_relationship", "product_definition_relationship", "document_relationship"]
        .iter()
        .any(|entity| model.kept(edge.instance).and_then(|key| model.view(key, entity)?.text("name")).is_some())
}

struct Check<'c> {
    model: &'c Model,
    documents: &'c Documents,
    relationships: &'c [Relationship<'c>],
    rule: &'c Rule,
    findings: &'c mut Findings,
    reported: &'c mut Reported,
    is_whole: &'c mut bool,
}

/// A relationship with the nodes that it joins.
#[derive(Clone, Copy)]
struct Relationship<'c> {
    edge: &'c Edge,
    name: &'c str,
    from: &'c Node,
    to: &'c Node,
    kinds: (NodeKind, NodeKind),
}

impl<'c> Check<'c> {
    /// Occurrences with the same `cause` become one finding. `wording` gives message and help.
    fn fail(&mut self, spot: Spot, cause: impl Hash, wording: impl Fn() -> (String, String)) {
        self.fail_as(self.rule.code.severity, spot, cause, wording);
    }

    fn fail_as(&mut self, severity: Severity, spot: Spot, cause: impl Hash, wording: impl Fn() -> (String, String)) {
        // With a value too many or too few, the others may have slipped. That fault is reported.
        if spot.instance.and_then(|name| self.model.kept(name)).is_some_and(|key| self.model.is_miscounted(key)) {
            return;
        }
        spot.instance.into_iter().for_each(|name| self.cover(name));
        self.findings.add(&self.rule.code, cause, spot, || {
            let (message, help) = wording();
            say(message, format!("{help} Source: {}.", self.rule.source)).severity(severity)
        });
    }

    fn cover(&mut self, name: Id) {
        self.reported.extend(self.rule.covers.iter().map(|&(owner, label)| (owner, label, name)));
    }

    /// Whether one can trust that no `entity` points at the instance with its attribute `link`.
    fn is_surely_without(&mut self, key: Key, entity: &str, link: &str) -> bool {
        let is_sure = !self.model.exchange.is_cut_off && !self.model.may_be_linked(key, entity, link);
        *self.is_whole &= is_sure;
        is_sure
    }

    fn node(&self, id: Id) -> Option<&'c Node> {
        self.documents.node(self.model.kept(id)?)
    }

    fn view(&self, id: Id, entity: &str) -> Option<View<'c>> {
        self.model.view(self.model.kept(id)?, entity)
    }

    /// Where an attribute of an instance stands, or else the instance.
    fn spot(&self, id: Id, entity: &str, attribute: &str) -> Spot {
        let whole = || self.model.kept(id).map_or(Spot::at(0), |key| self.model.spot(key));
        self.view(id, entity).map_or_else(whole, |view| view.spot(attribute))
    }

    /// Collected, like `edges`, so that no rule's own loop runs over the whole graph and gets compiled again.
    #[inline(never)]
    fn nodes(&self, kind: NodeKind) -> std::vec::IntoIter<(Key, &'c Node)> {
        let nodes = self.documents.graph.nodes.iter().filter(|node| node.kind == kind);
        nodes.filter_map(|node| Some((self.model.kept(node.id)?, node))).collect::<Vec<_>>().into_iter()
    }

    #[inline(never)]
    fn edges(&self, kind: EdgeKind) -> std::vec::IntoIter<&'c Edge> {
        self.documents.graph.edges.iter().filter(|edge| edge.kind == kind).collect::<Vec<_>>().into_iter()
    }

    /// Those whose ends are of kinds that `fits` accepts.
    fn relationships(&self, fits: impl Fn(NodeKind, NodeKind) -> bool) -> Vec<Relationship<'c>> {
        self.relationships.iter().copied().filter(|it| fits(it.kinds.0, it.kinds.1)).collect()
    }
}
