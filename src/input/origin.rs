//! The way from what was given to a file inside it, so that the file can be read at any time.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::codec::Codec;
use super::names::Name;
use super::problem::Limit;
use super::sources::Given;
use super::{Problem, Source};
use crate::limits;

/// It holds no unpacked data, and clones share it.
#[derive(Clone)]
pub struct Origin(Rc<Node>);

struct Node {
    way: Way,
    budget: Budget,
    /// How much of this file has been counted against the budget. Reading it again is free.
    counted: Cell<u64>,
    /// The true size, once the file has been read to its end.
    measured: Cell<Option<u64>>,
    position: Cell<usize>,
    /// Its name in its archive, if that archive stands for it, as a .stpZ file does.
    only_member: RefCell<Option<Name>>,
}

/// The compression and archives that hold one file alone.
pub struct Packing {
    /// Gives the bytes as they were delivered.
    pub packed: Origin,
    pub layers: usize,
    /// The file's name in the innermost archive, if there is one.
    pub member: Option<String>,
}

pub(super) enum Way {
    Given(Rc<dyn Source>),
    /// The whole of `packed` is one compressed stream.
    Compressed {
        packed: Origin,
        codec: Codec,
    },
    Member {
        archive: Origin,
        storage: Storage,
    },
}

/// How a member is stored in the content of its archive.
#[derive(Clone, Default)]
pub(super) struct Storage {
    pub start: u64,
    pub packed_size: u64,
    /// As the archive claims it.
    pub size: u64,
    /// In the order in which they are applied to unpack it.
    pub codecs: Vec<Codec>,
    pub crc: Option<u32>,
    pub access: Access,
    /// Why it cannot be read, if the archive's list already shows that.
    pub obstacle: Option<Box<Problem>>,
}

impl Storage {
    /// An error says why the bytes cannot be unpacked.
    pub(super) fn with_codecs(self, codecs: Result<Vec<Codec>, Problem>) -> Self {
        match codecs {
            Ok(codecs) => Self { codecs, ..self },
            Err(problem) => Self { obstacle: Some(Box::new(problem)), ..self },
        }
    }
}

/// How an archive's content is read.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Access {
    /// At any offset, as a ZIP archive is. If it is compressed itself, it must be held in memory.
    #[default]
    Random,
    /// From start to end, as a TAR archive or a solid block of a 7z archive is.
    InOrder,
}

/// How many bytes a delivery has unpacked so far. Clones share the count.
#[derive(Clone, Default)]
pub(super) struct Budget(Rc<Cell<u64>>);

impl Budget {
    pub fn is_spent(&self) -> bool {
        self.0.get() > limits::UNPACKED_BYTES
    }
}

impl Origin {
    pub(super) fn given(source: Rc<dyn Source>, budget: &Budget) -> Self {
        Self::new(Way::Given(Rc::new(Given(source))), budget)
    }

    pub(super) fn unpacked_with(&self, codec: Codec) -> Self {
        Self::new(Way::Compressed { packed: self.clone(), codec }, &self.0.budget)
    }

    pub(super) fn member(&self, storage: Storage) -> Self {
        Self::new(Way::Member { archive: self.clone(), storage }, &self.0.budget)
    }

    fn new(way: Way, budget: &Budget) -> Self {
        Self(Rc::new(Node {
            way,
            budget: budget.clone(),
            counted: Cell::new(0),
            measured: Cell::new(None),
            position: Cell::new(0),
            only_member: RefCell::new(None),
        }))
    }

    /// Its place in the listing. Reading files in this order unpacks each archive once.
    pub fn position(&self) -> usize {
        self.0.position.get()
    }

    pub(super) fn set_position(&self, position: usize) {
        self.0.position.set(position);
    }

    pub fn packing(&self) -> Packing {
        let member = self.0.only_member.borrow().as_ref().map(Name::text);
        let outer = match self.way() {
            Way::Compressed { packed, .. } => packed.packing(),
            Way::Member { archive, .. } if member.is_some() => archive.packing(),
            _ => return Packing { packed: self.clone(), layers: 0, member: None },
        };
        Packing { packed: outer.packed, layers: outer.layers + 1, member: member.or(outer.member) }
    }

    pub(super) fn set_only_member(&self, name: Name) {
        self.0.only_member.replace(Some(name));
    }

    /// The nearest archive around it counts as a delivery from now on, and not as its packing.
    pub(super) fn open_archive(&self) {
        match self.way() {
            Way::Compressed { packed, .. } => packed.open_archive(),
            _ => drop(self.0.only_member.take()),
        }
    }

    pub(super) fn way(&self) -> &Way {
        &self.0.way
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether this is `outer`, or lies inside it.
    pub fn is_within(&self, outer: &Self) -> bool {
        self.is(outer)
            || match self.way() {
                Way::Given(_) => false,
                Way::Compressed { packed: parent, .. } | Way::Member { archive: parent, .. } => parent.is_within(outer),
            }
    }

    pub(super) fn codecs(&self) -> &[Codec] {
        match self.way() {
            Way::Given(_) => &[],
            Way::Compressed { codec, .. } => std::slice::from_ref(codec),
            Way::Member { storage, .. } => &storage.codecs,
        }
    }

    pub(super) fn crc(&self) -> Option<u32> {
        match self.way() {
            Way::Member { storage, .. } => storage.crc,
            _ => None,
        }
    }

    /// Whether any part of it can be read without unpacking what comes before.
    pub(super) fn is_seekable(&self) -> bool {
        self.codecs().is_empty() && !self.is_in_stream()
    }

    /// Whether going back to its start means unpacking the earlier members of its archive again.
    pub(super) fn is_in_stream(&self) -> bool {
        matches!(self.way(), Way::Member { archive, storage } if storage.access == Access::InOrder && !archive.is_seekable())
    }

    /// The size that a listing of its folder or archive shows.
    pub(super) fn listed_size(&self) -> u64 {
        match self.way() {
            Way::Given(source) => source.size(),
            Way::Compressed { packed, .. } => packed.listed_size(),
            Way::Member { storage, .. } => storage.size,
        }
    }

    /// The size of its content, where that does not rest on a header's claim.
    pub(super) fn sure_size(&self) -> Option<u64> {
        match self.way() {
            Way::Given(source) => Some(source.size()),
            Way::Member { storage, .. } if storage.codecs.is_empty() => Some(storage.packed_size),
            _ => self.0.measured.get(),
        }
    }

    pub(super) fn set_measured_size(&self, size: u64) {
        self.0.measured.set(Some(size));
    }

    /// Counts the first `length` bytes of this file as unpacked.
    pub(super) fn count_unpacked(&self, length: u64) -> Result<(), Problem> {
        let Node { budget, counted, .. } = &*self.0;
        if length <= counted.get() {
            return Ok(());
        }
        budget.0.set(budget.0.get() + length - counted.get());
        if budget.is_spent() {
            return Err(Problem::past(Limit::UnpackedBytes));
        }
        counted.set(length);
        Ok(())
    }
}
