//! Phrases: tokens that stand side by side wherever a pattern matches.

use crate::lang::{GapScanner, Language};
use crate::term::{Form, ItemId, Label, Operator, Pattern, PatternNode, with_stack};

/// More than that of any phrase that people write.
const RARITY_OF_ITEM: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PhraseToken {
    Exactly(Box<[u8]>),
    AnyNumber,
    /// Any list in parentheses. It is only looked for before the rarest token.
    Arguments,
    /// Any reference to it. The bytes do not tell where those are, so it is a phrase on its own.
    Item(ItemId, ItemUse),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ItemUse {
    /// A parenthesis follows.
    Called,
    Any,
}

/// White space, comments and whatever else values leave out may stand between the tokens.
pub type Phrase = Vec<PhraseToken>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PhraseId(u32);

impl PhraseId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl PhraseToken {
    /// A guess at how seldom source code holds this token.
    pub fn rarity(&self, gaps: &dyn GapScanner) -> usize {
        let text = match self {
            Self::Exactly(text) => text,
            Self::AnyNumber | Self::Arguments => return 0,
            Self::Item(..) => return RARITY_OF_ITEM,
        };
        match **text {
            [mark] if gaps.is_rare_punctuation(mark) => 2,
            [mark] if mark.is_ascii_punctuation() => 1,
            _ => 3 + text.len(),
        }
    }
}

/// An operator between two numbers.
pub fn arithmetic(operator: Operator, language: &dyn Language) -> Phrase {
    let symbol = language.operator_symbol(operator).as_bytes();
    vec![
        PhraseToken::AnyNumber,
        PhraseToken::Exactly(symbol.into()),
        PhraseToken::AnyNumber,
    ]
}

/// The phrases that all code which matches `pattern` has.
pub fn phrases_of(pattern: &Pattern, language: &dyn Language) -> Vec<Phrase> {
    let mut collector = PhraseCollector {
        language,
        finished: Vec::new(),
        current: Vec::new(),
        before: Vec::new(),
    };
    collector.add_pattern(pattern);
    collector.end_phrase();
    collector.finished
}

struct PhraseCollector<'l> {
    language: &'l dyn Language,
    finished: Vec<Phrase>,
    current: Phrase,
    /// What stands before `current`: nothing known, or a phrase and its arguments.
    before: Phrase,
}

impl PhraseCollector<'_> {
    /// For where anything may stand.
    fn end_phrase(&mut self) {
        let mut phrase = std::mem::take(&mut self.before);
        if !self.current.is_empty() {
            phrase.append(&mut self.current);
            self.finished.push(phrase);
        }
    }

    fn add_token(&mut self, text: &[u8]) {
        let gaps = self.language.gap_scanner();
        if gaps.is_ignorable(text) {
            return;
        }

        // The value of text with spaces in it need not be spelled as the source is.
        if text.iter().any(u8::is_ascii_whitespace) || gaps.has_other_spellings(text) {
            self.end_phrase();
        } else {
            self.current.push(PhraseToken::Exactly(text.into()));
        }
    }

    fn add_pattern(&mut self, pattern: &Pattern) {
        match &pattern.form {
            Form::Node(node) => with_stack(|| self.add_node(node)),
            Form::Capture(_) | Form::Splice(_) => self.end_phrase(),
            Form::Item { item, .. } => self.add_item(*item, ItemUse::Any),
        }
    }

    fn add_item(&mut self, item: ItemId, how: ItemUse) {
        self.end_phrase();
        self.finished.push(vec![PhraseToken::Item(item, how)]);
    }

    fn is_in_parentheses(&self, pattern: &Pattern) -> bool {
        let Form::Node(node) = &pattern.form else {
            return false;
        };
        let style = self.language.list_style(node.label, &[]);
        style.is_some_and(|style| style.open == "(")
    }

    fn add_node(&mut self, node: &PatternNode) {
        if let Some([_, left, right]) = node.operands() {
            self.add_pattern(left);
            match node.operator() {
                Some(known) => {
                    let words = self.language.operator_symbol(known).split(' ');
                    words.for_each(|word| self.add_token(word.as_bytes()));
                }
                None => self.end_phrase(),
            }
            self.add_pattern(right);
            return;
        }

        match node.label {
            Label::Name | Label::Number | Label::Token => self.add_token(&node.text),
            Label::Grammar(_) if self.is_open_ended(node) => self.add_arguments(node),
            Label::Grammar(_) | Label::Run if node.has_list() => self.add_list(node),
            Label::Decorated => {
                // Other attributes may stand between those that are written.
                for child in &node.children {
                    self.end_phrase();
                    self.add_pattern(child);
                }
            }
            _ => self.end_phrase(),
        }
    }

    /// Whether it is a list in parentheses that ends in a capture.
    fn is_open_ended(&self, node: &PatternNode) -> bool {
        let style = self.language.list_style(node.label, &[]);
        let ends_in_capture = node.children.last().is_some_and(|it| it.slot().is_some());
        node.has_list() && ends_in_capture && style.is_some_and(|style| style.open == "(")
    }

    /// The next phrase knows what stands before the list. `.a($x).b()` is rarer than its parts.
    fn add_arguments(&mut self, list: &PatternNode) {
        let mut before = self.current.clone();
        self.add_list(list);
        if !before.is_empty() {
            before.push(PhraseToken::Arguments);
            self.before = before;
        }
    }

    fn add_list(&mut self, node: &PatternNode) {
        let style = self.language.list_style(node.label, &[]);
        let separator = style.and_then(|style| style.separator());

        if let Some(style) = style {
            self.add_token(style.open.as_bytes());
        }

        let mut is_first = true;
        for (index, child) in node.children.iter().enumerate() {
            if self.language.is_implied(node.label, index) {
                continue;
            }
            if !is_first && let Some(separator) = separator {
                self.add_token(separator.as_bytes());
            }
            match (&child.form, node.children.get(index + 1)) {
                (Form::Item { item, .. }, Some(next))
                    if style.is_none() && self.is_in_parentheses(next) =>
                {
                    self.add_item(*item, ItemUse::Called);
                }
                _ => self.add_pattern(child),
            }
            is_first = false;
        }

        if let Some(style) = style {
            self.add_token(style.close.as_bytes());
        }
    }
}
