//! Whether a product, with its versions and definitions, is a part or a document.

use super::by_key::ByKey;
use super::nodes::Nodes;
use super::statements::Statements;
use crate::graph::{Edge, Meaning, Medium, NodeKind, non_blank};
use crate::part21::Key;
use crate::schema::{Attribute, View};
use crate::text::{Text, is_word};

/// Each list is in file order. Until they are classified, all nodes count as those of parts.
#[derive(Default)]
pub struct Products {
    versions: Vec<Child>,
    definitions: Vec<Definition>,
    contexts: ByKey<Context>,
}

/// A version with its product, or a definition with its version.
struct Child {
    key: Key,
    parent: Option<Key>,
}

struct Definition {
    child: Child,
    context: Option<Key>,
}

/// What a definition's context says about it.
#[derive(Default)]
struct Context {
    /// Set in the context of a document's representation.
    medium: Option<Medium>,
    stage: Option<Text>,
}

pub fn add_product(product: &View<'_>, nodes: &mut Nodes<'_>) {
    nodes.add(product, NodeKind::Part);
}

impl Products {
    pub fn add_version(&mut self, version: &View<'_>, nodes: &mut Nodes<'_>) {
        nodes.add(version, NodeKind::PartVersion);
        self.versions.push(Child { key: version.key, parent: version.target(Attribute::of_product) });
    }

    pub fn add_definition(&mut self, definition: &View<'_>, nodes: &mut Nodes<'_>) {
        nodes.add(definition, NodeKind::PartView);
        let child = Child { key: definition.key, parent: definition.target(Attribute::formation) };
        self.definitions.push(Definition { child, context: definition.target(Attribute::frame_of_reference) });
    }

    pub fn add_context(&mut self, context: &View<'_>) {
        let medium = match context.text(Attribute::name).as_deref() {
            Some("digital document definition") => Some(Medium::Digital),
            Some("physical document definition") => Some(Medium::Physical),
            _ => None,
        };
        self.contexts
            .push(context.key, Context { medium, stage: non_blank(context.text(Attribute::life_cycle_stage)) });
    }

    pub fn expected_edge_count(&self) -> usize {
        self.versions.len() + self.definitions.len()
    }

    /// Adds the edges from each product to its versions, and then those from each version to its definitions. Gives
    /// the views of parts whose context is that of a document's representation.
    pub fn classify(self, edges: &mut Vec<Edge<Key>>, nodes: &mut Nodes<'_>, statements: &Statements) -> Vec<Key> {
        let mut classifier = Classifier {
            nodes,
            documents: self.known_documents(statements),
            edges,
            views_in_document_context: Vec::new(),
        };
        classifier.classify_products();
        self.versions.iter().for_each(|version| classifier.classify_version(version));
        let no_context = Context::default();
        for definitions in self.definitions.chunk_by(|one, next| one.context == next.context) {
            let context = definitions[0].context.and_then(|key| self.contexts.of(key).next()).unwrap_or(&no_context);
            definitions.iter().for_each(|definition| classifier.classify_definition(&definition.child, context));
        }
        classifier.views_in_document_context
    }

    /// The products that are documents, sorted. It also holds each version or definition that an equivalence points
    /// at, since the link from there to its product may be broken.
    fn known_documents(&self, statements: &Statements) -> Vec<Key> {
        let version_of = |key| {
            let position = self.definitions.binary_search_by_key(&key, |definition| definition.child.key).ok()?;
            self.definitions[position].child.parent
        };
        let product_of = |key| {
            let position = self.versions.binary_search_by_key(&key, |version| version.key).ok()?;
            self.versions[position].parent
        };
        let mut documents = Vec::new();
        for equivalence in statements.equivalences.iter().filter(|equivalence| equivalence.document.is_some()) {
            let Some(target) = equivalence.target else { continue };
            let version = version_of(target);
            documents.extend([Some(target), version, product_of(version.unwrap_or(target))].into_iter().flatten());
        }
        for category in &statements.categories {
            if category.name.as_ref().is_some_and(|name| is_word(name, "document")) {
                documents.extend(&category.products);
            }
        }
        documents.sort();
        documents
    }
}

struct Classifier<'a, 'm> {
    nodes: &'a mut Nodes<'m>,
    /// Sorted.
    documents: Vec<Key>,
    edges: &'a mut Vec<Edge<Key>>,
    views_in_document_context: Vec<Key>,
}

impl Classifier<'_, '_> {
    fn is_known_document(&self, key: Key) -> bool {
        self.documents.binary_search(&key).is_ok()
    }

    fn classify_products(&mut self) {
        for &key in &self.documents {
            if let Some(product) = self.nodes.get_mut(key).filter(|node| node.kind == NodeKind::Part) {
                product.kind = NodeKind::Document;
            }
        }
    }

    fn classify_version(&mut self, version: &Child) {
        let is_document = match self.link_to_parent(version, [NodeKind::Document, NodeKind::Part], Meaning::Version) {
            Some(kind) => kind == NodeKind::Document,
            None => self.is_known_document(version.key),
        };
        if is_document && let Some(node) = self.nodes.get_mut(version.key) {
            node.kind = NodeKind::DocumentVersion;
        }
    }

    fn classify_definition(&mut self, definition: &Child, context: &Context) {
        let budget = &self.nodes.model.budget;
        let versions = [NodeKind::DocumentVersion, NodeKind::PartVersion];
        let is_document = match self.link_to_parent(definition, versions, Meaning::Definition) {
            Some(kind) => kind == NodeKind::DocumentVersion,
            None => context.medium.is_some() || self.is_known_document(definition.key),
        };
        let Some(node) = self.nodes.get_mut(definition.key) else { return };
        if is_document {
            node.kind = NodeKind::Representation;
            node.medium = context.medium;
        } else if budget.spend(context.stage.as_ref().map_or(0, Text::len)) {
            if context.stage.is_some() {
                node.details_mut().stage = context.stage.clone();
            }
            if context.medium.is_some() {
                self.views_in_document_context.push(definition.key);
            }
        }
    }

    /// Adds the edge from a version's product or a definition's version, if that is of one of the kinds, and gives
    /// its kind.
    fn link_to_parent(&mut self, child: &Child, kinds: [NodeKind; 2], meaning: Meaning) -> Option<NodeKind> {
        let parent = child.parent?;
        let kind = self.nodes.kind(parent).filter(|kind| kinds.contains(kind))?;
        let instance = self.nodes.get(child.key)?.id;
        self.edges.push(Edge { from: parent, to: child.key, instance, meaning });
        Some(kind)
    }
}
