//! The nodes of a graph while it is being read, each found by its instance.

use crate::graph::{EntityNames, EntityNumber, Node, NodeKind, NodeList, NodeNumber, non_blank};
use crate::part21::{Key, KeyTable};
use crate::schema::{Attribute, Model, View};
use crate::text::Text;
use crate::text::position::LineFinder;

pub struct Nodes<'m> {
    pub model: &'m Model,
    /// In the order in which they were added, which is mostly file order.
    nodes: Vec<Node>,
    /// Where each instance's node is in `nodes`.
    numbers: KeyTable,
    entity_names: EntityNames,
    /// For each form. It is set when the form's first node is made.
    entities: Vec<Option<EntityNumber>>,
    lines: LineFinder<'m>,
}

impl<'m> Nodes<'m> {
    pub fn with_capacity(model: &'m Model, capacity: usize) -> Self {
        Self {
            model,
            nodes: Vec::with_capacity(capacity),
            numbers: KeyTable::default(),
            entity_names: EntityNames::default(),
            entities: vec![None; model.shapes.len()],
            lines: LineFinder::new(&model.text, &model.lines),
        }
    }

    pub fn has(&self, key: Key) -> bool {
        self.numbers.get(key).is_some()
    }

    pub fn kind(&self, key: Key) -> Option<NodeKind> {
        self.get(key).map(|node| node.kind)
    }

    pub fn get(&self, key: Key) -> Option<&Node> {
        self.numbers.get(key).map(|number| &self.nodes[number as usize])
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut Node> {
        self.numbers.get(key).map(|number| &mut self.nodes[number as usize])
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter()
    }

    /// Makes any instance a node, unless it is one.
    pub fn ensure(&mut self, key: Key, kind: NodeKind) -> &mut Node {
        let model = self.model;
        if let Some(number) = self.numbers.get(key) {
            &mut self.nodes[number as usize]
        } else if let Some(view) = model.view_any(key) {
            self.add(&view, kind)
        } else if let Some(uri) = model.external_uri(key) {
            let entity = self.entity_names.find_or_add("instance_in_another_file");
            let node = self.insert(key, kind, non_blank(Some(uri.into())));
            node.entity = entity;
            node
        } else {
            self.insert(key, kind, model.record(key).values().find_map(|value| non_blank(value.text())))
        }
    }

    /// The instance must have no node yet.
    pub fn add(&mut self, view: &View<'_>, kind: NodeKind) -> &mut Node {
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
        let form = model.index().form_id(key);
        let entity = *self.entities[form.0 as usize]
            .get_or_insert_with(|| self.entity_names.find_or_add(&model.entity_name(key)));
        let line = self.lines.line_at(model.index().offset(key));
        let number = self.nodes.len();
        self.nodes.push(Node::new(id, kind, entity, label.unwrap_or_else(|| id.to_string().into()), line));
        self.numbers.set(key, number as u32);
        &mut self.nodes[number]
    }

    /// The list has no locations yet. The table gives the number of each instance's node.
    pub fn in_file_order(mut self) -> (NodeList, KeyTable) {
        self.numbers.renumber(|old, new| self.nodes[old as usize].number = NodeNumber(new));
        self.nodes.sort_by_key(|node| node.number);
        (NodeList { nodes: self.nodes, entity_names: self.entity_names, ..NodeList::default() }, self.numbers)
    }
}
