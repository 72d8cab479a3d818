//! The runs of adjacent tokens without which a rule cannot match.

use rustc_hash::FxHashMap;

use super::RunId;
use crate::lang::Language;
use crate::program::{Primitive, Program, Strategy, StrategyId};
use crate::term::{Form, Label, Operator, Pattern, with_stack};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    Exactly(Box<[u8]>),
    AnyNumber,
}

impl Token {
    /// A guess at how seldom source code holds this token.
    pub fn rarity(&self) -> usize {
        match self {
            Self::AnyNumber => 0,
            Self::Exactly(text) if text[0].is_ascii_digit() => 3 + text.len(),
            Self::Exactly(text) if text[0].is_ascii_punctuation() && text.len() == 1 => {
                1 + usize::from(b"*+%^?".contains(&text[0]))
            }
            Self::Exactly(text) => 3 + text.len(),
        }
    }
}

#[derive(Default)]
pub struct Table {
    pub runs: Vec<Vec<Token>>,
    pub triggers: Vec<Vec<RunId>>,
    run_ids: FxHashMap<Vec<Token>, RunId>,
}

impl Table {
    /// Adds the triggers of a rule or primitive, one of which it needs, and gives their numbers.
    /// `None` if it may apply to anything.
    pub fn trigger(&mut self, program: &Program, id: StrategyId) -> Option<std::ops::Range<usize>> {
        let first = self.triggers.len();
        match &program[id] {
            Strategy::Rule(rule, _) => {
                let mut runs = vec![Vec::new()];
                collect(&program[*rule].left, program.language, &mut runs);
                self.add(runs)?;
            }
            Strategy::Primitive(Primitive::Fold) => {
                for operator in [
                    Operator::Add,
                    Operator::Sub,
                    Operator::Mul,
                    Operator::Div,
                    Operator::Rem,
                ] {
                    self.add(vec![vec![
                        Token::AnyNumber,
                        Token::Exactly(
                            program.language.operator_symbol(operator).as_bytes().into(),
                        ),
                        Token::AnyNumber,
                    ]])?;
                }
            }
            _ => return None,
        }
        Some(first..self.triggers.len())
    }

    fn add(&mut self, mut runs: Vec<Vec<Token>>) -> Option<()> {
        // Common tokens cost more to find than they save, unless there is nothing better.
        const WORTH_FINDING: usize = 6;
        const MOST_RUNS: usize = 3;
        let rarity = |run: &Vec<Token>| run.iter().map(Token::rarity).sum::<usize>();
        runs.retain(|run| !run.is_empty());
        runs.sort_by_key(|run| std::cmp::Reverse(rarity(run)));
        runs.truncate(
            runs.iter()
                .take_while(|run| rarity(run) >= WORTH_FINDING)
                .count()
                .clamp(1, MOST_RUNS),
        );
        let id = |run: Vec<Token>| {
            *self.run_ids.entry(run).or_insert_with_key(|run| {
                self.runs.push(run.clone());
                self.runs.len() as RunId - 1
            })
        };
        let ids: Vec<_> = runs.into_iter().map(id).collect();
        (!ids.is_empty()).then(|| self.triggers.push(ids))
    }
}

/// Extends the last run with the tokens of `pattern`, and starts a new run wherever anything may stand.
fn collect(pattern: &Pattern, language: &dyn Language, runs: &mut Vec<Vec<Token>>) {
    let push = |text: &[u8], runs: &mut Vec<Vec<Token>>| match runs.last_mut() {
        _ if language.gap_scanner().is_ignorable(text) => {}
        // The value of text with spaces in it need not be spelled as the source is.
        Some(run) if !text.iter().any(u8::is_ascii_whitespace) => {
            run.push(Token::Exactly(text.into()))
        }
        _ => runs.push(Vec::new()),
    };
    let Form::Node(node) = &pattern.form else {
        return runs.push(Vec::new());
    };
    with_stack(|| match (node.label, node.operands()) {
        (_, Some([_, left, right])) => {
            collect(left, language, runs);
            push(
                node.operator().map_or(b" . ", |operator| {
                    language.operator_symbol(operator).as_bytes()
                }),
                runs,
            );
            collect(right, language, runs);
        }
        (Label::Name | Label::Number | Label::Token, _) => push(&node.text, runs),
        (Label::Grammar(_) | Label::Run, _) if node.has_list() => {
            let style = language.list_style(node.label, &[]);
            push(style.map_or("", |style| style.open).as_bytes(), runs);
            let written = node
                .children
                .iter()
                .enumerate()
                .filter(|(index, _)| !language.is_implied(node.label, *index));
            for (position, (_, child)) in written.enumerate() {
                let separator = style
                    .and_then(|style| style.separator())
                    .filter(|_| position > 0);
                push(separator.unwrap_or_default().as_bytes(), runs);
                collect(child, language, runs);
            }
            push(style.map_or("", |style| style.close).as_bytes(), runs);
        }
        // Other attributes may stand between those that are written.
        (Label::Decorated, _) => node.children.iter().for_each(|child| {
            runs.push(Vec::new());
            collect(child, language, runs);
        }),
        _ => runs.push(Vec::new()),
    });
}
