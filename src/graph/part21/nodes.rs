//! Which instances are nodes, and of what kind.

use std::num::NonZeroU32;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::graph::telling;
use crate::graph::{Node, NodeKind};
use crate::part21::{FormId, Key};
use crate::schema::{Model, View};
use crate::text::path::extension;

const PAGE: usize = 256;

/// Where each instance's node is, if it has one. Geometry has none, and so has no pages.
pub struct Positions(Vec<Option<Box<[Option<NonZeroU32>; PAGE]>>>);

impl Positions {
    pub fn get(&self, Key(key): Key) -> Option<usize> {
        self.0[key as usize / PAGE].as_ref()?[key as usize % PAGE].map(|after| after.get() as usize - 1)
    }

    fn set(&mut self, Key(key): Key, position: usize) {
        let page = self.0[key as usize / PAGE].get_or_insert_with(|| Box::new([None; PAGE]));
        page[key as usize % PAGE] = NonZeroU32::new(position as u32 + 1);
    }
}

pub struct Nodes<'m> {
    model: &'m Model,
    nodes: Vec<Node>,
    keys: Vec<Key>,
    positions: Positions,
    entity_names: HashMap<FormId, Arc<str>>,
    /// Each version with its product, and each definition with its version.
    pub parents: Vec<(Key, Key)>,
}

impl<'m> Nodes<'m> {
    #[inline(never)]
    pub fn read(
        model: &'m Model,
        equivalents: &HashMap<Key, Vec<Key>>,
        media: &HashMap<Key, Vec<Option<String>>>,
    ) -> Self {
        let (nodes, keys, entity_names, parents) = Default::default();
        let positions = Positions(vec![None; model.index().len().div_ceil(PAGE)]);
        let mut nodes = Self { model, nodes, keys, positions, entity_names, parents };
        let documents = document_roots(model, equivalents);
        let kind_of = |is_document, document, part| if is_document { document } else { part };

        for product in model.all("product") {
            nodes.add(&product, kind_of(documents.contains(&product.key), NodeKind::Document, NodeKind::Part));
        }
        for version in model.all("product_definition_formation") {
            let is_document = nodes
                .adopt(&version, "of_product", [NodeKind::Document, NodeKind::Part])
                .unwrap_or(documents.contains(&version.key));
            nodes.add(&version, kind_of(is_document, NodeKind::DocumentVersion, NodeKind::PartVersion));
        }
        let mut contexts: HashMap<Option<Key>, (Option<&'static str>, Option<String>)> = HashMap::default();
        for definition in model.all("product_definition") {
            let (medium, stage) =
                contexts.entry(definition.target("frame_of_reference")).or_insert_with(|| context_of(&definition));
            let is_document = nodes
                .adopt(&definition, "formation", [NodeKind::DocumentVersion, NodeKind::PartVersion])
                .unwrap_or(medium.is_some() || documents.contains(&definition.key));
            let node = nodes.add(&definition, kind_of(is_document, NodeKind::Representation, NodeKind::PartView));
            if is_document { node.medium = *medium } else { node.stage = stage.clone() }
        }
        for document in model.all("document") {
            let is_file = model.is(document.key, "document_file");
            if is_file || !equivalents.contains_key(&document.key) {
                let node = nodes.add(&document, kind_of(is_file, NodeKind::File, NodeKind::PlainDocument));
                describe_document(node, &document, media.get(&document.key).map_or(&[], Vec::as_slice));
            }
        }
        nodes
    }

    /// Notes a version's product or a definition's version, if it has one, and gives whether that is a document's.
    fn adopt(&mut self, child: &View<'_>, attribute: &str, parent_kinds: [NodeKind; 2]) -> Option<bool> {
        let parent = child.target(attribute)?;
        let kind = self.kind(parent).filter(|kind| parent_kinds.contains(kind))?;
        self.parents.push((child.key, parent));
        Some(kind == parent_kinds[0])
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
    pub fn ensure(&mut self, key: Key, kind: NodeKind) {
        if self.positions.get(key).is_some() {
            return;
        }
        let (model, shape) = (self.model, self.model.shape(key));
        let entity = shape.layout.entities.last().and_then(|&entity| shape.dictionary.name(entity));
        match entity.and_then(|entity| model.view(key, entity)) {
            Some(view) => _ = self.add(&view, kind),
            None => {
                let label = model.record(key).values().find_map(|value| telling(value.string()));
                self.insert(key, kind, label, None);
            }
        }
    }

    #[inline(never)]
    fn add(&mut self, view: &View<'_>, kind: NodeKind) -> &mut Node {
        let mut texts = ["id", "name", "description"].into_iter().filter_map(|attribute| telling(view.text(attribute)));
        let label = texts.next();
        let name = telling(view.text("name")).filter(|name| Some(name) != label.as_ref());
        self.insert(view.key, kind, label, name)
    }

    fn insert(&mut self, key: Key, kind: NodeKind, label: Option<String>, name: Option<String>) -> &mut Node {
        let model = self.model;
        let position = self.positions.get(key).unwrap_or_else(|| {
            let id = model.name(key);
            let entity =
                self.entity_names.entry(model.index().form_id(key)).or_insert_with(|| model.entity_name(key).into());
            self.keys.push(key);
            self.positions.set(key, self.nodes.len());
            self.nodes.push(Node {
                id,
                kind,
                entity: Arc::clone(entity),
                label: label.unwrap_or_else(|| id.to_string()),
                line: model.position(model.index().offset(key)).line,
                locations: Vec::new(),
                name,
                stage: None,
                medium: None,
                document_type: None,
                inferred_address: None,
                properties: Vec::new(),
            });
            self.nodes.len() - 1
        });
        &mut self.nodes[position]
    }

    #[inline(never)]
    pub fn in_file_order(mut self) -> (Vec<Node>, Positions) {
        self.nodes.sort_by_cached_key(|node| self.model.index().find(node.id));
        self.keys.sort_unstable();
        self.keys.into_iter().enumerate().for_each(|(position, key)| self.positions.set(key, position));
        (self.nodes, self.positions)
    }
}

/// The products that are documents; and, where the way up to a product is broken, the version or
/// definition that an equivalence shows to be a document's.
#[inline(never)]
fn document_roots(model: &Model, equivalents: &HashMap<Key, Vec<Key>>) -> HashSet<Key> {
    let mut roots = HashSet::default();
    for category in model.all("product_related_product_category") {
        if category.text("name").is_some_and(|name| name.trim().eq_ignore_ascii_case("document")) {
            roots.extend(category.targets("products"));
        }
    }
    for &target in equivalents.values().flatten() {
        let version = model
            .view(target, "product_definition")
            .and_then(|definition| definition.target("formation"))
            .unwrap_or(target);
        let product =
            model.view(version, "product_definition_formation").and_then(|version| version.target("of_product"));
        roots.extend([target, version].into_iter().chain(product));
    }
    roots
}

/// The medium that a definition's context implies, and its life cycle stage.
#[inline(never)]
fn context_of(definition: &View<'_>) -> (Option<&'static str>, Option<String>) {
    let Some(context) = definition.follow("frame_of_reference", "product_definition_context") else {
        return (None, None);
    };
    let medium = match context.text("name").as_deref() {
        Some("digital document definition") => Some("digital"),
        Some("physical document definition") => Some("physical"),
        _ => None,
    };
    (medium, telling(context.text("life_cycle_stage")))
}

#[inline(never)]
fn describe_document(node: &mut Node, document: &View<'_>, media: &[Option<String>]) {
    let mut marked = ["digital", "physical"]
        .into_iter()
        .filter(|medium| media.iter().flatten().any(|name| name.trim().eq_ignore_ascii_case(medium)));
    node.medium = marked.next().filter(|_| marked.next().is_none());
    node.document_type =
        telling(document.follow("kind", "document_type").and_then(|kind| kind.text("product_data_type")));
    let (id, name) = (telling(document.text("id")), telling(document.text("name")));
    if node.kind == NodeKind::File {
        node.inferred_address = id.or(name);
    } else if node.document_type.as_deref() == Some("cad_filename") {
        // AP203 exporters disagree on whether the file's name is the document's name or its id.
        let is_file_name = |text: &String| !extension(text).is_empty();
        node.inferred_address = name.clone().filter(is_file_name).or(id.clone().filter(is_file_name)).or(name).or(id);
    }
}
