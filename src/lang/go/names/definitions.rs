//! The functions, methods and other items that a file declares, and what each function calls.

use std::path::Path;

use super::declarations::read_file;
use super::tokens::Tokens;
use crate::lang::{Callee, Definitions, Function, Name};

pub fn add_definitions(source: &[u8], file: &Path, definitions: &mut Definitions) {
    let declarations = read_file(source, &[]).declarations;
    definitions
        .declared
        .extend(declarations.into_iter().map(|it| it.name));

    let tokens = Tokens::of_file(source);
    for statement in tokens.statements(0..tokens.code.len()) {
        let second = statement.start + 1;
        let name = if tokens.text(second) == b"(" {
            tokens.after(second)
        } else {
            second
        };
        if tokens.text(statement.start) != b"func" || !tokens.is_name(name) {
            continue;
        }

        let caller = Function {
            file: file.into(),
            name: Name::new(tokens.text(name)),
        };
        definitions.declared.insert(caller.name.clone());
        let receiver = (name != second).then(|| tokens.text(second + 1));
        for at in (name + 1..statement.end)
            .filter(|&at| tokens.is_name(at) && tokens.text(at + 1) == b"(")
        {
            let is_own =
                tokens.text_before(at) != b"." || Some(tokens.text_before(at - 1)) == receiver;
            let callee = if is_own { Callee::Own } else { Callee::Foreign };
            definitions.add_call(&caller, tokens.text(at), callee);
        }
    }
}
