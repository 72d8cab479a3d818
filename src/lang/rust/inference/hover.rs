//! Reads the server's answer to a hover over an expression or a pattern.

use std::sync::Arc;

use serde_json::Value;

use super::ty::{Declaration, Ty};
use super::type_text;

/// What parts the results for the several places to which a macro copies some code.
const SEPARATOR: &str = "\n---\n```";

#[derive(Debug)]
pub struct Hovered {
    pub ty: Ty,
    /// What the compiler dereferences or coerces it to.
    pub adjusted: Option<Ty>,
}

/// The place of a declaration's name, as the parameters of a request.
pub struct Link {
    pub declaration: Arc<Declaration>,
    pub position: Value,
}

pub fn markdown(hover: &Value) -> &str {
    hover["contents"]["value"].as_str().unwrap_or_default()
}

/// The declarations of the types and traits that a hover names.
pub fn links(hover: &Value) -> Vec<Link> {
    let groups = hover["actions"].as_array().into_iter().flatten();
    let commands = groups.filter_map(|group| group["commands"].as_array());
    commands.flatten().filter_map(link).collect()
}

fn link(command: &Value) -> Option<Link> {
    let location = &command["arguments"][0];
    let position = location["range"]["start"].clone();
    let declaration = Arc::new(Declaration {
        path: command["tooltip"].as_str()?.to_owned(),
        uri: location["uri"].as_str()?.to_owned(),
        line: position["line"].as_u64()?,
    });
    Some(Link {
        declaration,
        position,
    })
}

/// `None` unless it shows one type, which is wholly known.
pub fn read(hover: &Value) -> Option<Hovered> {
    let markdown = markdown(hover);
    if markdown.contains(SEPARATOR) {
        return None;
    }
    let declarations: Vec<_> = links(hover).into_iter().map(|it| it.declaration).collect();
    let labelled = |label| markdown.lines().find_map(|line| line.strip_prefix(label));

    let mut lines = markdown.lines().filter(|line| !line.is_empty());
    let text = match lines.next()? {
        "```rust" => lines.next()?,
        "```text" => labelled("Type: ").or(labelled("To type: "))?,
        _ => return None,
    };
    let adjusted = match labelled("Coerced to: ") {
        Some(text) => Some(type_text::read(text, &declarations)?),
        None => None,
    };

    let ty = type_text::read(text, &declarations)?;
    Some(Hovered { ty, adjusted })
}

/// Over `x?`, it shows the types of the errors, if they differ.
pub fn shows_errors(hover: &Value) -> bool {
    markdown(hover).contains("\nPropagated as: ")
}
