//! Rust's part in type conditions.

use super::analyzer::RustAnalyzer;
use crate::lang::rust::Rust;
use crate::lang::rust::kind::Kind;
use crate::lang::{Analyzer, TypePath, Typing};
use crate::term::{Form, Pattern};

impl Typing for Rust {
    fn analyzer(&self, paths: Vec<TypePath>) -> Option<Box<dyn Analyzer>> {
        Some(Box::new(RustAnalyzer::new(paths)))
    }

    fn simplify_type_pattern(&self, pattern: &mut Pattern) {
        while is(pattern, Kind::ReferenceType)
            && let Some(referent) = pattern.children().last()
        {
            *pattern = referent.clone();
        }
        pattern.walk_mut(&mut remove_lifetimes);
    }
}

fn is(pattern: &Pattern, kind: Kind) -> bool {
    pattern.label() == Some(kind.label())
}

/// The analyzer does not infer them.
fn remove_lifetimes(pattern: &mut Pattern) {
    let is_lifetime = |part: &Pattern| is(part, Kind::Lifetime);
    let rest = match pattern.children() {
        [name, arguments] if is(arguments, Kind::TypeArguments) => {
            arguments.children().iter().all(is_lifetime).then_some(name)
        }
        [bounds, _plus, last] if is(pattern, Kind::BoundedType) => {
            is_lifetime(last).then_some(bounds)
        }
        _ => None,
    };
    if let Some(rest) = rest {
        *pattern = rest.clone();
    }

    if let Form::Node(node) = &mut pattern.form {
        node.children.retain(|child| !is_lifetime(child));
    }
}
