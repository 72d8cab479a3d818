//! What declares a local name, and for which code. Every declaration reaches back to the start of
//! its block, and a `var` to that of its function. What a file declares is no local.

use memchr::memmem;

use super::kind::Kind::{self, *};
use super::kind::{has_token, is_statement};
use super::language::TypeScript;
use crate::lang::{Access, Child, LocalScope, NamePosition, Scoping, Sees};
use crate::term::{Label, ParseOnDemand, Role, Term, with_stack};

#[rustfmt::skip]
const DECLARING_WORDS: [&str; 12] = [
    "@", "abstract", "async", "await using", "class", "const", "enum", "function", "interface",
    "let", "type", "using",
];

impl Scoping for TypeScript {
    fn scope(&self, node: Term, position: NamePosition) -> LocalScope {
        match Kind::of(node) {
            _ if position == NamePosition::Other && is_statement(node) => LocalScope::Closed,
            Some(LexicalDeclaration | VariableDeclaration) => LocalScope::Declaration,
            Some(
                ArrayPattern | AssignmentPattern | ObjectPattern | Pair | RestPattern | SparseArray,
            ) => LocalScope::Transparent,
            Some(Declarators | VariableDeclarator) => LocalScope::Transparent,
            Some(_) => LocalScope::Closed,
            None if node.label == Label::Op => LocalScope::Closed,
            None => LocalScope::Transparent,
        }
    }

    fn position(&self, child: Child, outer: NamePosition) -> NamePosition {
        use NamePosition::*;
        let (term, declared) = (child.term(), if outer == Other { Other } else { Binder });
        match (Kind::of(child.parent), term.placement.role) {
            _ if outer == Data => Data,
            (Some(BreakStatement | ContinueStatement | ImportStatement), _) => Data,
            (Some(VariableDeclarator), _) if child.is_first() && is_import(child.parent) => Data,
            (Some(Program), _) => Other,
            (None, _) if child.parent.label == Label::Decorated && child.is_last() => outer,
            (
                Some(AmbientDeclaration | Declarators | LexicalDeclaration | VariableDeclaration),
                _,
            ) => outer,
            (_, Role::Member) | (Some(LabeledStatement), Role::Other)
                if term.label == Label::Name =>
            {
                Other
            }

            (Some(VariableDeclarator), _) if child.is_first() => declared,
            (
                Some(ClassDeclaration | InterfaceDeclaration | TypeAliasDeclaration),
                Role::TypeName,
            ) => declared,
            (Some(EnumDeclaration | FunctionDeclaration | Module), Role::Other)
                if term.label == Label::Name =>
            {
                declared
            }
            (Some(FunctionExpression), Role::Other) if term.label == Label::Name => Binder,
            (Some(ArrayPattern | ObjectPattern | RestPattern | SparseArray), _) => outer,
            (Some(AssignmentPattern), _) if child.is_first() => outer,
            (Some(Pair), _) if child.is_last() => outer,
            (Some(AssignmentExpression), _) => Value,
            (Some(ForInStatement), _) if child.follows("(") => Value,
            (Some(FormalParameters), _) | (_, Role::Pattern | Role::TypeName) => Binder,
            (Some(OptionalParameter | RequiredParameter), Role::Spread) => Binder,
            _ => Value,
        }
    }

    fn sees(&self, _child: Child) -> Sees {
        Sees::Declarations
    }

    fn hoisted<'a>(&self, child: Child<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        let mut binders = Binders {
            source,
            found: Vec::new(),
        };
        let (parent, term) = (child.parent, child.term());
        match Kind::of(parent) {
            Some(kind) if kind.is_function() && child.is_last() => binders.variables(term),
            Some(StatementBlock) if child.is_first() => binders.declarations(parent),
            Some(SwitchBody) if child.is_first() => {
                for body in parent
                    .children
                    .iter()
                    .filter_map(|case| case.children.last())
                {
                    binders.declarations(body);
                }
            }
            Some(CatchClause | ForInStatement)
                if term.placement.role == Role::Pattern
                    && (CatchClause.is(parent) || !child.follows("(")) =>
            {
                binders.pattern(term);
            }
            Some(ForStatement) if LexicalDeclaration.is(term) => binders.declaration(term),
            Some(Class | FunctionExpression) if term.label == Label::Name => {
                binders.found.push(term)
            }
            Some(ConditionalType) if child.follows("extends") => binders.inferred(term),
            Some(IndexSignature) if MappedTypeClause.is(term) => {
                binders.found.extend(term.children.first())
            }
            Some(Signature) => return Vec::new(),
            _ => {}
        }
        binders.parameters(term);
        binders.found
    }

    fn has_own_locals(&self, item: Term) -> bool {
        is_statement(item)
    }

    /// A function may also use a variable that is declared below it.
    fn has_function_scope(&self) -> bool {
        true
    }

    fn binds_in_expression(&self, label: Label) -> bool {
        Kind::of_label(label).is_some_and(Kind::is_function)
    }

    fn may_be_local(&self, _name: &[u8], _position: NamePosition) -> bool {
        true
    }

    fn may_only_assign(&self, path: &[Child]) -> bool {
        path.iter()
            .rev()
            .take(3)
            .any(|it| VariableDeclaration.is(it.parent))
    }

    fn access(&self, path: &[Child]) -> Access {
        for &child in path.iter().rev() {
            match Kind::of(child.parent) {
                Some(ArrayPattern | ObjectPattern | RestPattern) => return Access::Changes,
                Some(AssignmentExpression | AssignmentPattern | AugmentedAssignmentExpression)
                    if child.is_first() =>
                {
                    return Access::Changes;
                }
                Some(UpdateExpression) => return Access::Changes,
                Some(ForInStatement | UnaryExpression)
                    if child.follows("(") || child.follows("delete") =>
                {
                    return Access::Changes;
                }
                Some(CallExpression) if child.is_first() && MemberExpression.is(child.term()) => {
                    return Access::MayChange;
                }
                Some(AsExpression | MemberExpression | NonNullExpression | SubscriptExpression)
                    if child.is_first() => {}
                Some(Pair | SparseArray) => {}
                _ => break,
            }
        }
        Access::Reads
    }

    fn is_mutable(&self, path: &[Child]) -> bool {
        !path
            .iter()
            .rev()
            .take(3)
            .any(|it| has_token(it.parent, "const"))
    }
}

/// `x = require("m")` and `x = require("m").y` bind an item's name, as an import does.
fn is_import(declarator: Term) -> bool {
    let mut value = declarator.children[declarator.children.len() - 1];
    if let (Some(MemberExpression), [object, ..]) = (Kind::of(value), value.children) {
        value = object;
    }
    matches!(value.children, [callee, arguments]
        if callee.text == b"require" && matches!(arguments.children, [module] if StringLiteral.is(module)))
        && declarator.children.len() == 3
        && is_flat(declarator.children[0])
}

/// A name, or braces with no more than keys and names in them.
fn is_flat(pattern: Term) -> bool {
    let is_plain =
        |entry: &Term| Pair.is(entry) && entry.children.iter().all(|it| it.children.is_empty());
    pattern.label == Label::Name
        || (ObjectPattern.is(pattern) && pattern.children.iter().all(is_plain))
}

struct Binders<'a, 's> {
    source: &'s dyn ParseOnDemand<'a>,
    found: Vec<Term<'a>>,
}

impl<'a> Binders<'a, '_> {
    fn pattern(&mut self, pattern: Term<'a>) {
        let pattern = pattern.undecorated();
        let parts = match (Kind::of(pattern), pattern.children) {
            _ if pattern.label == Label::Name => return self.found.push(pattern),
            (Some(AssignmentPattern | OptionalParameter | RequiredParameter), parts) => &parts[..1],
            (Some(TypeParameter), parts) => {
                return self
                    .found
                    .extend(parts.iter().find(|it| it.label == Label::Name));
            }
            (Some(VariableDeclarator), parts) if !is_import(pattern) => &parts[..1],
            (Some(Pair), parts) => &parts[parts.len() - 1..],
            (Some(ArrayPattern | ObjectPattern | RestPattern | SparseArray), parts) => parts,
            (Some(Declarators | FormalParameters | TypeParameters), parts) => parts,
            _ => return,
        };
        for part in parts {
            with_stack(|| self.pattern(part));
        }
    }

    /// Those that `term` lists, for all that follows it in its parent.
    fn parameters(&mut self, term: Term<'a>) {
        match Kind::of(term) {
            Some(Signature) => term.children.iter().for_each(|part| self.parameters(part)),
            Some(FormalParameters | TypeParameters) => self.pattern(term),
            _ => {}
        }
    }

    fn inferred(&mut self, term: Term<'a>) {
        self.found
            .extend(term.children.get(1).filter(|_| InferType.is(term)));
        for child in self.source.parsed(term).children {
            with_stack(|| self.inferred(child));
        }
    }

    fn declarations(&mut self, block: Term<'a>) {
        for statement in block.children {
            let may_declare = || {
                DECLARING_WORDS
                    .iter()
                    .chain(&["export"])
                    .any(|it| statement.text.starts_with(it.as_bytes()))
            };
            if !matches!(statement.label, Label::Unparsed(_)) || may_declare() {
                self.declaration(self.source.parsed(statement).undecorated());
            }
        }
    }

    fn declaration(&mut self, statement: Term<'a>) {
        match Kind::of(statement) {
            Some(LexicalDeclaration) => statement.children.iter().for_each(|it| self.pattern(it)),
            Some(
                ClassDeclaration | EnumDeclaration | FunctionDeclaration | InterfaceDeclaration
                | TypeAliasDeclaration,
            ) => {
                self.found
                    .extend(statement.children.iter().find(|it| it.label == Label::Name));
            }
            _ => {}
        }
    }

    /// Those that a `var` declares in this statement, outside any function.
    fn variables(&mut self, statement: Term<'a>) {
        if matches!(statement.label, Label::Unparsed(_))
            && memmem::find(statement.text, b"var").is_none()
        {
            return;
        }
        let statement = self.source.parsed(statement);
        match Kind::of(statement) {
            Some(VariableDeclaration) => statement.children.iter().for_each(|it| self.pattern(it)),
            Some(FunctionDeclaration) => {}
            Some(kind) if kind.is_statement() || is_clause(kind) => {
                for index in 0..statement.children.len() {
                    let child = Child {
                        parent: statement,
                        index,
                    };
                    match child.follows("var") {
                        true => self.pattern(child.term()),
                        false => with_stack(|| self.variables(child.term())),
                    }
                }
            }
            _ => {}
        }
    }
}

fn is_clause(kind: Kind) -> bool {
    matches!(
        kind,
        CaseBody | CatchClause | FinallyClause | SwitchBody | SwitchCase | SwitchDefault
    )
}
