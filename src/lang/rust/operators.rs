//! How Rust writes its binary operators.

use strum::IntoEnumIterator;

use crate::term::Operator;

pub fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Sub => "-",
        Operator::Mul => "*",
        Operator::Div => "/",
        Operator::Rem => "%",
        Operator::And => "&&",
        Operator::Or => "||",
        Operator::Eq => "==",
        Operator::Ne => "!=",
        Operator::Lt => "<",
        Operator::Le => "<=",
        Operator::Gt => ">",
        Operator::Ge => ">=",
        Operator::BitAnd => "&",
        Operator::BitOr => "|",
        Operator::BitXor => "^",
        Operator::Shl => "<<",
        Operator::Shr => ">>",
    }
}

pub fn spelled(text: &[u8]) -> Option<Operator> {
    Operator::iter().find(|&operator| symbol(operator).as_bytes() == text)
}
