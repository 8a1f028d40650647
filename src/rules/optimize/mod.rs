//! Rewrites a program so that it gives the same results with less work.
//!
//! Published schemas define things in the simplest way to read, which is often quadratic or worse to run. Each pass
//! here recognizes one way of writing, by its structure and never by a name. What no pass recognizes runs as written.

mod invariants;
mod invert;
mod link;
mod lookups;
mod loops;
mod reachable;
mod walk;

use super::program::Program;

pub fn optimize(program: &mut Program) {
    // These two look for loops as the schema writes them, so they come first.
    reachable::find_searches(program);
    lookups::add_lookups(program);
    for body in &mut program.bodies {
        loops::merge_additions(&mut body.statements);
    }
    invariants::mark_invariants(program);
}
