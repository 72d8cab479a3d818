//! `ensure_use`: adds an import to the value of a file, unless it is there or would clash.

use super::declarations::declarations;
use super::imports::{Statement, Style, statements};
use super::tokens::Tokens;
use crate::lang::typescript::kind::Kind;
use crate::lang::typescript::language::TypeScript;
use crate::lang::{Binds, ImportRequest, Imported, Name};
use crate::term::Term;

/// It becomes a statement of its own, below the others.
pub fn ensure_import<'a>(file: Term<'a>, request: &ImportRequest<'a, '_>) -> Imported<'a> {
    let tokens_of = |term| Tokens::of_file(TypeScript::LANGUAGE, (request.text_of)(term));
    let wanted = statements(&tokens_of(request.import)).pop();
    let Some(wanted) = wanted.filter(|_| Kind::Program.is(file)) else {
        return Imported::NotAContainer;
    };

    let mut head = 0;
    let mut missing: Vec<_> = wanted
        .entries
        .iter()
        .map(|it| wanted.leaf(it).import)
        .collect();
    for (index, &statement) in file.children.iter().enumerate() {
        let tokens = tokens_of(statement);
        let import = statements(&tokens)
            .pop()
            .filter(|it| it.style != Style::Reexport);
        if let Some(import) = import.as_ref().filter(|it| it.module == wanted.module) {
            missing.retain(|it| {
                !import
                    .entries
                    .iter()
                    .any(|entry| import.leaf(entry).import == *it)
            });
            if missing.is_empty() {
                return Imported::AlreadyThere;
            }
        }
        if takes_name_of(&tokens, import.as_ref(), &wanted) {
            return Imported::Clashes(statement.placement.span);
        }

        let is_directive = head == index
            && tokens.code.len() <= 2
            && tokens
                .code
                .first()
                .is_some_and(|it| b"'\"".contains(&it.text[0]));
        if is_directive || import.is_some_and(|it| it.style == Style::Import) {
            head = index + 1;
        }
    }
    match head.checked_sub(1) {
        Some(last) => request.insert_after(file, last),
        None => request.insert_before(file, 0),
    }
}

fn takes_name_of(tokens: &Tokens, import: Option<&Statement>, wanted: &Statement) -> bool {
    let declared = declarations(tokens).into_iter();
    let mut taken: Vec<_> = declared
        .map(|it| Binds::Name(Name::new(tokens.code[it.position].text)))
        .collect();
    taken.extend(
        import
            .iter()
            .flat_map(|it| &it.entries)
            .map(|it| it.binds.clone()),
    );
    wanted.entries.iter().any(|it| taken.contains(&it.binds))
}
