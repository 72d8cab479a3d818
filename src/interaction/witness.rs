//! Source code with a given shape, on which a suspicion can be tried.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::lang::{Language, SnippetFrame, Sort};
use crate::program::Program;
use crate::term::{Guard, Label, Operator, Role, with_stack};
use crate::types::{Member, Shape, Tag, Trace, shape_as_code};

/// How many of a shape's members are tried as blocks, alone and in pairs.
const BLOCK_CANDIDATES: usize = 5;

/// A little code, and what makes a file of it.
#[derive(Clone)]
pub struct Snippet {
    code: String,
    frame: SnippetFrame,
}

impl Snippet {
    /// `None` if it does not parse.
    pub fn new(language: &dyn Language, code: &str, sort: Option<Sort>) -> Option<Self> {
        let frame = language.snippet_frame(code, sort)?;
        let code = code.to_owned();
        Some(Self { code, frame })
    }

    pub fn file(&self) -> String {
        [self.frame.before, &self.code, self.frame.after].concat()
    }

    /// On one line, for a message.
    pub fn shown(&self) -> String {
        self.shown_in(&self.file())
    }

    /// What has become of it in `file`.
    pub fn shown_in(&self, file: &str) -> String {
        let text = file.replacen(self.frame.before, "", 1);
        let code = text.strip_suffix(self.frame.after).unwrap_or(&text);
        let words: Vec<_> = code.split_whitespace().collect();
        format!("`{}`", words.join(" "))
    }
}

pub struct Witnesses {
    language: &'static dyn Language,
    /// Short names that no rule mentions.
    names: Vec<String>,
}

/// How the members of a shape are filled in.
#[derive(Default)]
struct Filling {
    /// Those that stand where the grammar takes no name.
    blocks: Vec<Member>,
    /// How many elements a member that is a list gets: 0 or 1.
    list_length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Node,
    List,
    /// The payload of an `Op`.
    Operation,
    Operator,
}

impl Witnesses {
    pub fn new(program: &Program) -> Self {
        let mut mentioned = FxHashSet::default();
        for rule in program.ids().filter_map(|id| program.rule_of(id)) {
            for side in [&rule.left, &rule.right] {
                side.walk(&mut |part| mentioned.extend(part.node().map(|node| &*node.text)));
            }
        }

        let mut names: Vec<_> = ('a'..='w').map(String::from).collect();
        names.retain(|name| !mentioned.contains(name.as_bytes()));
        Self {
            language: program.language,
            names,
        }
    }

    /// Inputs for `trace`: the simplest, and one with something in each list if it has any.
    pub fn of(&self, trace: &Trace) -> Vec<Snippet> {
        let mut snippets: Vec<Snippet> = Vec::new();
        for list_length in [0, 1] {
            let mut fillings = choices_of_blocks(trace.members)
                .into_iter()
                .map(|blocks| Filling {
                    blocks,
                    list_length,
                });
            let found = fillings.find_map(|filling| self.filled(trace, &trace.input, &filling));
            snippets.extend(found);
        }
        snippets.dedup_by(|later, earlier| later.code == earlier.code);
        snippets
    }

    /// One of the shapes of `trace`, with a name of its own for each member.
    pub fn generic(&self, trace: &Trace, shape: &Rc<Shape>) -> Option<Snippet> {
        self.filled(trace, shape, &Filling::default())
    }

    fn filled(&self, trace: &Trace, shape: &Rc<Shape>, filling: &Filling) -> Option<Snippet> {
        let ground = self.ground(trace, shape, Position::Node, filling);
        let code = shape_as_code(self.language, &ground);

        let sorts: &[_] = match trace.guard {
            Some(Guard::Role(Role::Type)) => &[Some(Sort::Type)],
            Some(Guard::Role(Role::Pattern)) => &[Some(Sort::Pattern)],
            Some(_) => &[None],
            None => &[None, Some(Sort::Arm), Some(Sort::Field)],
        };
        sorts
            .iter()
            .find_map(|&sort| Snippet::new(self.language, &code, sort))
    }

    fn ground(
        &self,
        trace: &Trace,
        shape: &Rc<Shape>,
        position: Position,
        filling: &Filling,
    ) -> Rc<Shape> {
        let positions = match &**shape {
            Shape::Member(member) => return self.member(trace, *member, position, filling),
            Shape::Variant(tag, _) if tag.label == Label::Op => [Position::Operation; 2],
            Shape::Variant(..) | Shape::Append(..) => [Position::List; 2],
            Shape::Cons(..) => [Position::Node, Position::List],
            Shape::Pair(..) if position == Position::Operation => {
                [Position::Operator, Position::Node]
            }
            _ => [Position::Node; 2],
        };

        let mut positions = positions.into_iter();
        shape.map(|part| {
            let position = positions.next().unwrap_or(Position::Node);
            with_stack(|| self.ground(trace, part, position, filling))
        })
    }

    fn member(
        &self,
        trace: &Trace,
        member: Member,
        position: Position,
        filling: &Filling,
    ) -> Rc<Shape> {
        let nil = Rc::new(Shape::Nil);
        match position {
            Position::Operator => leaf(Label::Custom, Operator::Add.name()),
            Position::List if filling.list_length == 0 => nil,
            Position::List => Rc::new(Shape::Cons(self.node(trace, member, filling), nil)),
            Position::Node | Position::Operation => self.node(trace, member, filling),
        }
    }

    fn node(&self, trace: &Trace, member: Member, filling: &Filling) -> Rc<Shape> {
        let mut samples = self.language.samples().iter();
        let sample = match trace.kinds.labels_of(member) {
            Some(labels) if !labels.contains(Label::Name) => {
                samples.find(|it| labels.contains(it.label))
            }
            _ if filling.blocks.contains(&member) => samples.next(),
            _ => None,
        };

        match (sample, self.names.get(member as usize)) {
            (Some(sample), _) => leaf(Label::Number, sample.text),
            (None, Some(name)) => leaf(Label::Name, name),
            (None, None) => leaf(Label::Name, &format!("any{member}")),
        }
    }
}

/// A number's text is printed as it is, so one can stand for any sample.
fn leaf(label: Label, text: &str) -> Rc<Shape> {
    let text = text.as_bytes().into();
    Rc::new(Shape::Variant(Tag { label, text }, Rc::new(Shape::Unit)))
}

/// None first. Blocks mostly come last in a construct, so the last members are tried.
fn choices_of_blocks(members: Member) -> Vec<Vec<Member>> {
    let candidates: Vec<_> = (0..members).rev().take(BLOCK_CANDIDATES).collect();
    let mut choices = vec![Vec::new()];
    choices.extend(candidates.iter().map(|&member| vec![member]));
    choices.extend(candidates.windows(2).map(<[Member]>::to_vec));
    choices
}
