//! Which instances are nodes, and of what kind.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::positions::Positions;
use crate::graph::{Node, NodeKind, non_blank};
use crate::part21::{FormId, Key};
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::path::extension;

pub struct Nodes<'m> {
    model: &'m Model,
    nodes: Vec<Node>,
    /// The instance of each node.
    keys: Vec<Key>,
    positions: Positions,
    entity_names: HashMap<FormId, Arc<str>>,
    /// Each version with its product, and each definition with its version.
    pub parents: Vec<(Key, Key)>,
    /// The views of parts whose context is that of a document's representation.
    pub views_in_document_context: Vec<Key>,
}

/// What a definition's context says about it.
#[derive(Default)]
struct Context {
    /// Set in the context of a document's representation.
    medium: Option<&'static str>,
    stage: Option<String>,
}

impl<'m> Nodes<'m> {
    pub fn read(
        model: &'m Model,
        equivalents: &HashMap<Key, Vec<Key>>,
        media: &HashMap<Key, Vec<Option<String>>>,
    ) -> Self {
        let mut nodes = Self {
            model,
            nodes: Vec::new(),
            keys: Vec::new(),
            positions: Positions::new(model.index().len()),
            entity_names: HashMap::default(),
            parents: Vec::new(),
            views_in_document_context: Vec::new(),
        };
        let documents = known_documents(model, equivalents);
        for product in model.all(Entity::product) {
            nodes.add(&product, if documents.contains(&product.key) { NodeKind::Document } else { NodeKind::Part });
        }
        nodes.add_versions(&documents);
        nodes.add_definitions(&documents);
        for document in model.all(Entity::document) {
            let kind = if model.is(document.key, Entity::document_file) {
                NodeKind::File
            } else if equivalents.contains_key(&document.key) {
                continue;
            } else {
                NodeKind::PlainDocument
            };
            let own_media = media.get(&document.key).map_or(&[][..], Vec::as_slice);
            describe_document(nodes.add(&document, kind), &document, own_media);
        }
        nodes
    }

    fn add_versions(&mut self, documents: &HashSet<Key>) {
        use NodeKind::{Document, DocumentVersion, Part, PartVersion};
        for version in self.model.all(Entity::product_definition_formation) {
            let kind = match self.link_to_parent(&version, Attribute::of_product, [Document, Part]) {
                Some(Document) => DocumentVersion,
                None if documents.contains(&version.key) => DocumentVersion,
                _ => PartVersion,
            };
            self.add(&version, kind);
        }
    }

    fn add_definitions(&mut self, documents: &HashSet<Key>) {
        use NodeKind::{DocumentVersion, PartVersion, PartView, Representation};
        let mut contexts: HashMap<Option<Key>, Context> = HashMap::default();
        for definition in self.model.all(Entity::product_definition) {
            let context_key = definition.target(Attribute::frame_of_reference);
            let context = contexts.entry(context_key).or_insert_with(|| context_of(&definition));
            let is_document =
                match self.link_to_parent(&definition, Attribute::formation, [DocumentVersion, PartVersion]) {
                    Some(kind) => kind == DocumentVersion,
                    None => context.medium.is_some() || documents.contains(&definition.key),
                };
            if is_document {
                self.add(&definition, Representation).medium = context.medium;
            } else {
                self.model.budget.spend(context.stage.as_ref().map_or(0, String::len));
                self.add(&definition, PartView).stage = context.stage.clone();
                if context.medium.is_some() {
                    self.views_in_document_context.push(definition.key);
                }
            }
        }
    }

    /// Notes a version's product or a definition's version, if it is of one of the kinds, and gives its kind.
    fn link_to_parent(&mut self, child: &View<'_>, attribute: Attribute, kinds: [NodeKind; 2]) -> Option<NodeKind> {
        let parent = child.target(attribute)?;
        let kind = self.kind(parent).filter(|kind| kinds.contains(kind))?;
        self.parents.push((child.key, parent));
        Some(kind)
    }

    pub fn kind(&self, key: Key) -> Option<NodeKind> {
        self.positions.get(key).map(|position| self.nodes[position].kind)
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut Node> {
        self.positions.get(key).map(|position| &mut self.nodes[position])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.nodes.iter_mut()
    }

    /// Makes any instance a node, unless it is one.
    pub fn ensure(&mut self, key: Key, kind: NodeKind) -> &mut Node {
        let model = self.model;
        if let Some(position) = self.positions.get(key) {
            &mut self.nodes[position]
        } else if let Some(view) = model.view_any(key) {
            self.add(&view, kind)
        } else if let Some(uri) = model.external_uri(key) {
            let node = self.insert(key, kind, non_blank(Some(uri.to_owned())));
            node.entity = "instance_in_another_file".into();
            node
        } else {
            self.insert(key, kind, model.record(key).values().find_map(|value| non_blank(value.string())))
        }
    }

    fn add(&mut self, view: &View<'_>, kind: NodeKind) -> &mut Node {
        if let Some(position) = self.positions.get(view.key) {
            return &mut self.nodes[position];
        }
        let id = non_blank(view.text(Attribute::id));
        let mut name = non_blank(view.text(Attribute::name));
        let is_label_id = id.is_some();
        let label = id.or_else(|| name.take()).or_else(|| non_blank(view.text(Attribute::description)));
        let node = self.insert(view.key, kind, label);
        node.name = name.filter(|name| *name != node.label);
        node.is_label_id = is_label_id;
        node
    }

    fn insert(&mut self, key: Key, kind: NodeKind, label: Option<String>) -> &mut Node {
        let model = self.model;
        let id = model.name(key);
        let entity =
            self.entity_names.entry(model.index().form_id(key)).or_insert_with(|| model.entity_name(key).into());
        let line = model.position(model.index().offset(key)).line;
        let position = self.nodes.len();
        self.nodes.push(Node::new(id, kind, Arc::clone(entity), label.unwrap_or_else(|| id.to_string()), line));
        self.keys.push(key);
        self.positions.set(key, position);
        &mut self.nodes[position]
    }

    pub fn in_file_order(mut self) -> (Vec<Node>, Positions) {
        self.nodes.sort_by_cached_key(|node| self.model.index().find(node.id));
        self.keys.sort_unstable();
        for (position, key) in self.keys.into_iter().enumerate() {
            self.positions.set(key, position);
        }
        (self.nodes, self.positions)
    }
}

/// The products that are documents. It also holds each version or definition that an equivalence points at,
/// since the link from there to its product may be broken.
fn known_documents(model: &Model, equivalents: &HashMap<Key, Vec<Key>>) -> HashSet<Key> {
    let mut documents: HashSet<Key> = equivalents.values().flatten().copied().collect();
    for (entity, link) in [
        (Entity::product_definition, Attribute::formation),
        (Entity::product_definition_formation, Attribute::of_product),
    ] {
        let parents: Vec<Key> = documents.iter().filter_map(|&key| model.view(key, entity)?.target(link)).collect();
        documents.extend(parents);
    }
    for category in model.all(Entity::product_related_product_category) {
        if category.text(Attribute::name).is_some_and(|name| name.trim().eq_ignore_ascii_case("document")) {
            documents.extend(category.targets(Attribute::products));
        }
    }
    documents
}

fn context_of(definition: &View<'_>) -> Context {
    let Some(context) = definition.follow(Attribute::frame_of_reference, Entity::product_definition_context) else {
        return Context::default();
    };
    let medium = context.text(Attribute::name).as_deref().and_then(medium_of_context);
    Context { medium, stage: non_blank(context.text(Attribute::life_cycle_stage)) }
}

/// The medium that the name of a definition's context stands for, if it is a document's context.
fn medium_of_context(name: &str) -> Option<&'static str> {
    match name {
        "digital document definition" => Some("digital"),
        "physical document definition" => Some("physical"),
        _ => None,
    }
}

fn describe_document(node: &mut Node, document: &View<'_>, media: &[Option<String>]) {
    let is_marked = |medium: &str| media.iter().flatten().any(|name| name.trim().eq_ignore_ascii_case(medium));
    node.medium = match (is_marked("digital"), is_marked("physical")) {
        (true, false) => Some("digital"),
        (false, true) => Some("physical"),
        _ => None,
    };
    let document_type = document.follow(Attribute::kind, Entity::document_type);
    node.document_type = non_blank(document_type.and_then(|it| it.text(Attribute::product_data_type)));
    let id = non_blank(document.text(Attribute::id));
    let name = non_blank(document.text(Attribute::name));
    if node.kind == NodeKind::File {
        node.inferred_address = id.or(name);
    } else if node.document_type.as_deref() == Some("cad_filename") {
        // AP203 exporters disagree on whether the file's name is the document's name or its id.
        let is_file_name = |text: &String| !extension(text).is_empty();
        node.inferred_address = name.clone().filter(is_file_name).or(id.clone().filter(is_file_name)).or(name).or(id);
    }
}
