//! Which instances are nodes, and of what kind.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::statements::Statements;
use crate::finding::Id;
use crate::graph::{Edge, Meaning, Medium, Node, NodeKind, NodeNumber, non_blank};
use crate::part21::{FormId, Key, KeyTable};
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::Text;
use crate::text::path::written_extension;
use crate::text::position::LineFinder;

const NODE_ENTITIES: [Entity; 4] =
    [Entity::product, Entity::product_definition_formation, Entity::product_definition, Entity::document];

pub struct Nodes<'m> {
    model: &'m Model,
    /// In file order, but for those that `ensure` adds at the end.
    nodes: Vec<Node>,
    /// Where each instance's node is in `nodes`.
    numbers: KeyTable,
    entity_names: HashMap<FormId, Arc<str>>,
    lines: LineFinder<'m>,
    /// From each product to its versions, and then from each version to its definitions.
    pub edges_to_children: Vec<Edge<Key>>,
    /// The views of parts whose context is that of a document's representation.
    pub views_in_document_context: Vec<Key>,
}

/// A version or a definition. Its kind depends on its parent, which may come later in the file.
struct Child {
    key: Key,
    name: Id,
    parent: Option<Key>,
}

/// What a definition's context says about it.
#[derive(Default)]
struct Context {
    /// Set in the context of a document's representation.
    medium: Option<Medium>,
    stage: Option<Text>,
}

impl<'m> Nodes<'m> {
    pub fn read(model: &'m Model, statements: &Statements) -> Self {
        let mut nodes = Self {
            model,
            nodes: Vec::new(),
            numbers: KeyTable::default(),
            entity_names: HashMap::default(),
            lines: LineFinder::new(&model.text, &model.lines),
            edges_to_children: Vec::new(),
            views_in_document_context: Vec::new(),
        };
        let documents = known_documents(model, statements);
        let mut versions = Vec::new();
        let mut definitions = Vec::new();
        let mut contexts: HashMap<Option<Key>, Context> = HashMap::default();
        // One pass for all entities makes the nodes in file order, and reads each piece of the text only once.
        // Versions and definitions count as those of parts, until they are classified below.
        let keys = model.matching(|shape| NODE_ENTITIES.iter().any(|&entity| shape.is(entity)));
        nodes.nodes.reserve(keys.len());
        for key in model.loading_ahead(keys) {
            if let Some(product) = model.view(key, Entity::product) {
                nodes.add(&product, if documents.contains(&key) { NodeKind::Document } else { NodeKind::Part });
            } else if let Some(version) = model.view(key, Entity::product_definition_formation) {
                nodes.add(&version, NodeKind::PartVersion);
                versions.push(Child { key, name: version.name(), parent: version.target(Attribute::of_product) });
            } else if let Some(definition) = model.view(key, Entity::product_definition) {
                nodes.add(&definition, NodeKind::PartView);
                let context = definition.target(Attribute::frame_of_reference);
                contexts.entry(context).or_insert_with(|| Context::of(model, context));
                definitions.push((
                    Child { key, name: definition.name(), parent: definition.target(Attribute::formation) },
                    context,
                ));
            } else if (model.is(key, Entity::document_file) || !statements.equivalents.has(key))
                && let Some(document) = model.view(key, Entity::document)
            {
                let kind = if model.is(key, Entity::document_file) { NodeKind::File } else { NodeKind::PlainDocument };
                describe_document(nodes.add(&document, kind), &document, statements.media.of(key).flatten());
            }
        }
        for version in &versions {
            nodes.classify_version(version, &documents);
        }
        for (definition, context) in &definitions {
            nodes.classify_definition(definition, &contexts[context], &documents);
        }
        nodes
    }

    fn classify_version(&mut self, version: &Child, documents: &HashSet<Key>) {
        let is_document = match self.link_to_parent(version, [NodeKind::Document, NodeKind::Part], Meaning::Version) {
            Some(kind) => kind == NodeKind::Document,
            None => documents.contains(&version.key),
        };
        if is_document && let Some(node) = self.get_mut(version.key) {
            node.kind = NodeKind::DocumentVersion;
        }
    }

    fn classify_definition(&mut self, definition: &Child, context: &Context, documents: &HashSet<Key>) {
        let model = self.model;
        let versions = [NodeKind::DocumentVersion, NodeKind::PartVersion];
        let is_document = match self.link_to_parent(definition, versions, Meaning::Definition) {
            Some(kind) => kind == NodeKind::DocumentVersion,
            None => context.medium.is_some() || documents.contains(&definition.key),
        };
        let Some(node) = self.get_mut(definition.key) else { return };
        if is_document {
            node.kind = NodeKind::Representation;
            node.medium = context.medium;
        } else if model.budget.spend(context.stage.as_ref().map_or(0, Text::len)) {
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
        let kind = self.kind(parent).filter(|kind| kinds.contains(kind))?;
        self.edges_to_children.push(Edge { from: parent, to: child.key, instance: child.name, meaning });
        Some(kind)
    }

    pub fn kind(&self, key: Key) -> Option<NodeKind> {
        self.numbers.get(key).map(|number| self.nodes[number as usize].kind)
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut Node> {
        self.numbers.get(key).map(|number| &mut self.nodes[number as usize])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.nodes.iter_mut()
    }

    /// Makes any instance a node, unless it is one.
    pub fn ensure(&mut self, key: Key, kind: NodeKind) -> &mut Node {
        let model = self.model;
        if let Some(number) = self.numbers.get(key) {
            &mut self.nodes[number as usize]
        } else if let Some(view) = model.view_any(key) {
            self.add(&view, kind)
        } else if let Some(uri) = model.external_uri(key) {
            let node = self.insert(key, kind, non_blank(Some(uri.into())));
            node.entity = "instance_in_another_file".into();
            node
        } else {
            self.insert(key, kind, model.record(key).values().find_map(|value| non_blank(value.text())))
        }
    }

    fn add(&mut self, view: &View<'_>, kind: NodeKind) -> &mut Node {
        let id = non_blank(view.text(Attribute::id));
        let mut name = non_blank(view.text(Attribute::name));
        let is_label_id = id.is_some();
        let label = id.or_else(|| name.take()).or_else(|| non_blank(view.text(Attribute::description)));
        let node = self.insert(view.key, kind, label);
        node.name = name.filter(|name| *name != node.label);
        node.is_label_id = is_label_id;
        node
    }

    fn insert(&mut self, key: Key, kind: NodeKind, label: Option<Text>) -> &mut Node {
        let model = self.model;
        let id = model.name(key);
        let entity =
            self.entity_names.entry(model.index().form_id(key)).or_insert_with(|| model.entity_name(key).into());
        let line = self.lines.line_at(model.index().offset(key));
        let number = self.nodes.len();
        self.nodes.push(Node::new(id, kind, Arc::clone(entity), label.unwrap_or_else(|| id.to_string().into()), line));
        self.numbers.set(key, number as u32);
        &mut self.nodes[number]
    }

    pub fn in_file_order(mut self) -> (Vec<Node>, KeyTable) {
        self.numbers.renumber(|old, new| self.nodes[old as usize].number = NodeNumber(new));
        self.nodes.sort_by_key(|node| node.number.0);
        (self.nodes, self.numbers)
    }
}

/// The products that are documents. It also holds each version or definition that an equivalence points at,
/// since the link from there to its product may be broken.
fn known_documents(model: &Model, statements: &Statements) -> HashSet<Key> {
    let equivalences = statements.equivalences.iter().filter(|equivalence| equivalence.document.is_some());
    let mut documents: Vec<Key> = equivalences.filter_map(|equivalence| equivalence.target).collect();
    for (entity, link) in [
        (Entity::product_definition, Attribute::formation),
        (Entity::product_definition_formation, Attribute::of_product),
    ] {
        // Many may lead to one long record, which must be read only once.
        documents.sort_unstable();
        documents.dedup();
        let children = model.loading_ahead(documents.iter().copied().filter(|&key| model.is(key, entity)).collect());
        documents.extend(children.filter_map(|key| model.view(key, entity)?.target(link)));
    }
    for category in &statements.categories {
        if category.name.as_ref().is_some_and(|name| name.trim().eq_ignore_ascii_case("document")) {
            documents.extend(&category.products);
        }
    }
    documents.into_iter().collect()
}

impl Context {
    fn of(model: &Model, key: Option<Key>) -> Self {
        let Some(context) = key.and_then(|key| model.view(key, Entity::product_definition_context)) else {
            return Self::default();
        };
        let medium = context.text(Attribute::name).as_deref().and_then(medium_of_context);
        Self { medium, stage: non_blank(context.text(Attribute::life_cycle_stage)) }
    }
}

/// The medium that the name of a definition's context stands for, if it is a document's context.
fn medium_of_context(name: &str) -> Option<Medium> {
    match name {
        "digital document definition" => Some(Medium::Digital),
        "physical document definition" => Some(Medium::Physical),
        _ => None,
    }
}

fn describe_document<'t>(node: &mut Node, document: &View<'_>, media: impl Iterator<Item = &'t Text> + Clone) {
    let is_marked = |medium: &str| media.clone().any(|name| name.trim().eq_ignore_ascii_case(medium));
    node.medium = match (is_marked("digital"), is_marked("physical")) {
        (true, false) => Some(Medium::Digital),
        (false, true) => Some(Medium::Physical),
        _ => None,
    };
    let document_type = document.follow(Attribute::kind, Entity::document_type);
    let kind = node.kind;
    let details = node.details_mut();
    details.document_type = non_blank(document_type.and_then(|it| it.text(Attribute::product_data_type)));
    let id = non_blank(document.text(Attribute::id));
    let name = non_blank(document.text(Attribute::name));
    if kind == NodeKind::File {
        details.inferred_address = id.or(name);
    } else if details.document_type.as_deref() == Some("cad_filename") {
        // AP203 exporters disagree on whether the file's name is the document's name or its id.
        let is_file_name = |text: &Text| !written_extension(text).is_empty();
        details.inferred_address =
            name.clone().filter(is_file_name).or(id.clone().filter(is_file_name)).or(name).or(id);
    }
}
