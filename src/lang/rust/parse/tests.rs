//! The shortcuts of the parser agree with the long way.

use super::mask::mask;
use crate::lang::backend::Excerpt;
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::term::Span;

fn whole(text: &[u8]) -> Span {
    Span::new(0, text.len())
}

fn masked(source: &[u8], span: Span) -> Vec<u8> {
    mask(source, Excerpt::of_items(span), &[]).masked.text
}

#[test]
fn no_keyword_of_the_grammar_is_masked_by_mistake() {
    // These are names in Rust, or mean something only in a macro's rules, which are not parsed.
    let masked_on_purpose = "block expr expr_2021 gen ident item lifetime literal meta pat \
        pat_param path raw stmt try tt ty vis";
    let grammar = tree_sitter::Language::new(tree_sitter_rust::LANGUAGE);

    for id in 0..grammar.node_kind_count() as u16 {
        let word = grammar.node_kind_for_id(id).unwrap();
        let is_keyword = !grammar.node_kind_is_named(id)
            && grammar.node_kind_is_visible(id)
            && word.starts_with(|it: char| it.is_ascii_alphabetic());
        let is_exempt = masked_on_purpose.split(' ').any(|it| it == word)
            || crate::lang::rust::keywords::is_primitive(word.as_bytes());
        if is_keyword && !is_exempt {
            assert_eq!(
                masked(word.as_bytes(), whole(word.as_bytes())),
                word.as_bytes(),
                "{word}"
            );
        }
    }
}

#[test]
fn skipping_to_an_offset_never_ends_in_a_literal_or_comment() {
    let source = br###"a "b\"" r#"c " d"# '"' 'e /* f /* " */ */ g // h "
        br"\" i / j"###;
    let tokens: Vec<_> = Lexer::new(source, whole(source)).collect();
    for token in tokens {
        let is_plain = matches!(token.lexeme, Lexeme::Word | Lexeme::Punctuation(_));
        let last_byte = token.end - 1;
        let mut lexer = Lexer::new(source, whole(source));
        lexer.skip_to(last_byte);

        let expected = if is_plain { last_byte } else { token.start };
        assert_eq!(lexer.at, expected, "{token:?}");
    }
}
