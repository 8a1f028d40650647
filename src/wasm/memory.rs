//! Grows the memory in few, large steps. V8 counts each step as a new buffer of the whole size, which makes it
//! run its garbage collector. Pages that are never touched cost nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;

const PAGE: usize = 1 << 16;
const LEAST_SPARE_PAGES: usize = 128;
const MOST_SPARE_PAGES: usize = 1024;

struct GrowingInSteps;

#[cfg_attr(target_arch = "wasm32", global_allocator)]
static ALLOCATOR: GrowingInSteps = GrowingInSteps;

fn pages() -> usize {
    #[cfg(target_arch = "wasm32")]
    return std::arch::wasm32::memory_size::<0>();
    #[cfg(not(target_arch = "wasm32"))]
    unreachable!("only WebAssembly uses this allocator")
}

fn with_room(size: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if size / PAGE >= pages() {
        // The block is larger than the whole memory, so grow once for both the block and the spare room.
        add_room(size);
    }
    let before = pages();
    let block = allocate();
    if pages() != before {
        add_room(0);
    }
    block
}

/// Grows the memory by allocating a large block and freeing it. The system's allocator keeps it for later use.
#[cold]
fn add_room(wanted: usize) {
    let spare = ((pages() + wanted / PAGE) / 2).clamp(LEAST_SPARE_PAGES, MOST_SPARE_PAGES);
    let Ok(room) = Layout::array::<u8>(wanted + spare * PAGE) else { return };
    // SAFETY: the size is not zero, and the block is given back with the layout that it was made for.
    unsafe {
        let block = black_box(System.alloc(room));
        if !block.is_null() {
            System.dealloc(block, room);
        }
    }
}

// SAFETY: each call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for GrowingInSteps {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_room(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_room(size, || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
