//! The nodes of a graph, with what is kept beside them. A node then takes 64 bytes, so a walk over many is fast.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Location, Node, NodeNumber};
use crate::text::Text;

/// An entity's position in the [`EntityNames`] of its graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntityNumber(u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct EntityNames {
    names: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, EntityNumber>,
}

impl EntityNames {
    pub fn find_or_add(&mut self, name: &str) -> EntityNumber {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = EntityNumber(self.names.len() as u32);
        let name: Arc<str> = name.into();
        self.names.push(Arc::clone(&name));
        self.numbers.insert(name, number);
        number
    }

    pub fn name(&self, EntityNumber(number): EntityNumber) -> &Arc<str> {
        &self.names[number as usize]
    }
}

/// It says that a node has the location at this position in the list of locations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocationLink {
    pub node: NodeNumber,
    pub position: u32,
}

/// What a reader hands over for a new graph.
#[derive(Default)]
pub struct NodeList {
    /// In file order, each with its number.
    pub nodes: Vec<Node>,
    pub entity_names: EntityNames,
    /// One for each node. The Part 21 reader leaves it empty, since only XML has uids.
    pub uids: Vec<Option<Text>>,
    /// One may belong to several nodes, or to none.
    pub locations: Vec<Location>,
    pub location_links: Vec<LocationLink>,
}

impl NodeList {
    /// Gives the node its number.
    pub fn push(&mut self, mut node: Node, uid: Option<Text>, locations: impl IntoIterator<Item = Location>) {
        node.number = NodeNumber(self.nodes.len() as u32);
        for location in locations {
            self.location_links.push(LocationLink { node: node.number, position: self.locations.len() as u32 });
            self.locations.push(location);
        }
        self.uids.push(uid);
        self.nodes.push(node);
    }
}
