//! Reads a type as the server shows it, which is not quite as Rust writes it.

use std::sync::{Arc, LazyLock};

use regex::Regex;

use super::ty::{Compound, Declaration, HOLE, Named, Ty, last_segment};

const DEPTH_LIMIT: usize = 100;

/// The words that are no names in the types that are copied token by token.
const KEYWORDS: [&str; 6] = ["dyn", "impl", "as", "fn", "unsafe", "extern"];

/// A lifetime, with what would be left dangling without it.
static LIFETIME: LazyLock<Regex> = LazyLock::new(|| {
    let one = r"'(?:\{[^}]*\}|<[^>]*>|[\w?.]+)";
    let all = format!(r"(?:for)?<{one}(?:, {one})*>| \+ (?:{one}|\?Sized)|{one},? ");
    Regex::new(&all).expect("it is valid")
});

static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"(?:r#)?\w+|"[^"]*"|::|->|\S"#).expect("it is valid"));

/// `declarations` are those that the server links the text to. `None` if a part of the type is
/// unknown, or has a name that several of them share.
pub fn read(text: &str, declarations: &[Arc<Declaration>]) -> Option<Ty> {
    let text = LIFETIME.replace_all(text, "");
    let tokens: Vec<_> = TOKEN.find_iter(&text).map(|it| it.as_str()).collect();
    let mut reader = Reader {
        tokens: &tokens,
        declarations,
        depth: 0,
    };
    let ty = reader.ty()?;
    reader.tokens.is_empty().then_some(ty)
}

struct Reader<'r> {
    /// Those that are left.
    tokens: &'r [&'r str],
    declarations: &'r [Arc<Declaration>],
    depth: usize,
}

fn is_name(token: &str) -> bool {
    let starts_well = token.starts_with(|first: char| first.is_alphabetic() || first == '_');
    starts_well && token != "_" && !KEYWORDS.contains(&token)
}

fn compound(text: impl Into<String>, parts: Vec<Ty>) -> Option<Ty> {
    let text = text.into();
    Some(Ty::Compound(Compound { text, parts }))
}

impl<'r> Reader<'r> {
    fn next(&mut self) -> Option<&'r str> {
        self.tokens.split_off_first().copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.tokens.first() == Some(&token);
        if is_next {
            self.next();
        }
        is_next
    }

    fn ty(&mut self) -> Option<Ty> {
        if self.depth == DEPTH_LIMIT {
            return None;
        }
        self.depth += 1;
        let ty = match *self.tokens {
            ["&", "mut", ..] => self.pointer("&mut ", 2),
            ["&", ..] => self.pointer("&", 1),
            ["*", "const", ..] => self.pointer("*const ", 2),
            ["*", "mut", ..] => self.pointer("*mut ", 2),
            ["[", ..] => self.array(),
            ["(", ..] => self.tuple(),
            ["dyn" | "impl" | "fn" | "unsafe" | "extern" | "<", ..] | [_, "::", ..] => self.other(),
            [name, ..] if is_name(name) && !["true", "false"].contains(&name) => self.named(),
            _ => compound(self.constant()?, Vec::new()),
        };
        self.depth -= 1;
        ty
    }

    /// Also `!`, which stands alone as they do.
    fn constant(&mut self) -> Option<&'r str> {
        let is_number = |token: &str| token.bytes().all(|byte| byte.is_ascii_digit());
        let token = self.next()?;
        (is_number(token) || ["true", "false", "!"].contains(&token)).then_some(token)
    }

    fn pointer(&mut self, prefix: &str, length: usize) -> Option<Ty> {
        self.tokens = &self.tokens[length..];
        compound([prefix, HOLE].concat(), vec![self.ty()?])
    }

    fn array(&mut self) -> Option<Ty> {
        self.next();
        let mut parts = vec![self.ty()?];
        let mut text = format!("[{HOLE}]");
        if self.eat(";") {
            parts.push(self.ty()?);
            text = format!("[{HOLE}; {HOLE}]");
        }
        self.eat("]").then(|| compound(text, parts))?
    }

    fn tuple(&mut self) -> Option<Ty> {
        self.next();
        let mut parts = Vec::new();
        while !self.eat(")") {
            parts.push(self.ty()?);
            if !self.eat(",") && parts.len() == 1 {
                return self.eat(")").then(|| parts.remove(0));
            }
        }

        let comma = if parts.len() == 1 { "," } else { "" };
        let holes = vec![HOLE; parts.len()].join(", ");
        compound(format!("({holes}{comma})"), parts)
    }

    fn name(&mut self) -> Option<Named> {
        let name = self.next()?;
        let all = self.declarations.iter();
        let mut alike = all.filter(|it| last_segment(&it.path) == name);
        let declaration = alike.next().cloned();

        alike.next().is_none().then(|| Named {
            name: name.to_owned(),
            declaration,
            arguments: Vec::new(),
        })
    }

    fn named(&mut self) -> Option<Ty> {
        let mut named = self.name()?;
        if self.eat("<") {
            while !self.eat(">") {
                named.arguments.push(self.ty()?);
                self.eat(",");
            }
        }
        Some(Ty::Named(named))
    }

    /// A trait object, a function or an associated type. Its tokens are kept, but for the types and
    /// traits among them.
    fn other(&mut self) -> Option<Ty> {
        let mut text = String::new();
        let mut parts = Vec::new();
        let mut nesting = 0;
        let mut previous = "";

        while let Some(&token) = self.tokens.first() {
            let closes = [">", ")"].contains(&token);
            if nesting == 0 && (closes || [",", ";", "]", "as"].contains(&token)) {
                break;
            }

            let is_binding = self.tokens.get(1) == Some(&"=");
            if ["<", "(", ",", "=", "->"].contains(&previous) && !closes && !is_binding {
                parts.push(self.ty()?);
                previous = HOLE;
            } else if previous == "fn" && is_name(token) {
                return self.function_item();
            } else if is_name(token) && previous != "::" && !is_binding {
                parts.push(Ty::Named(self.name()?));
                previous = HOLE;
            } else {
                nesting += i32::from(["<", "("].contains(&token)) - i32::from(closes);
                previous = self.next()?;
            }
            text.push_str(&spaced(previous));
        }
        compound(text, parts)
    }

    /// The server shows `fn name(A) -> B`, which has a type of its own, as a closure has.
    fn function_item(&mut self) -> Option<Ty> {
        self.other()?;
        compound("impl Fn()", Vec::new())
    }
}

fn spaced(token: &str) -> String {
    match token {
        "=" | "->" | "+" | "as" => format!(" {token} "),
        "," | "dyn" | "impl" | "unsafe" | "extern" => format!("{token} "),
        _ if token.starts_with('"') => format!("{token} "),
        _ => token.to_owned(),
    }
}
