//! Random values, rules and strategies. There are few labels, so that rules often meet.

use proptest::prelude::*;
use proptest::sample::select;

use super::reference::{PaperExpr, Tree};

fn constant(label: &str) -> Tree {
    Tree::variant(label, Tree::Unit)
}

/// `variable_weight` is against 21 for the other leaves.
fn tree(variable_weight: u32, depth: u32) -> impl Strategy<Value = Tree> + Clone {
    let leaf = prop_oneof![
        20 => select(&["X", "Y"][..]).prop_map(constant),
        1 => Just(Tree::Unit),
        variable_weight => (0..3_u32).prop_map(Tree::Variable),
    ];
    leaf.prop_recursive(depth, 8, 2, |inner| {
        let pair = (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::pair(a, b));
        let variant = (select(&["A", "B"][..]), inner);
        prop_oneof![
            10 => variant.prop_map(|(label, payload)| Tree::variant(label, payload)),
            10 => pair.clone().prop_map(|pair| Tree::variant("P", pair)),
            1 => pair,
        ]
    })
}

pub fn value() -> impl Strategy<Value = Tree> + Clone {
    tree(1, 3).prop_map(|tree| tree.substituted(&mut |_| constant("X")))
}

/// A linear pattern, and a right side over its variables.
pub fn rule() -> impl Strategy<Value = (Tree, Tree)> + Clone {
    (tree(60, 2), tree(60, 2)).prop_map(|(left, right)| {
        let mut count = 0;
        let left = left.substituted(&mut |_| {
            count += 1;
            Tree::Variable(count - 1)
        });
        let right = right.substituted(&mut |name| match count {
            0 => constant("Y"),
            _ => Tree::Variable(name % count),
        });
        (left, right)
    })
}

/// A strategy in the paper's language, with every form that it has.
pub fn strategy() -> impl Strategy<Value = PaperExpr> {
    let leaf = rule().prop_map(|(left, right)| PaperExpr::Rule(left, right));
    leaf.prop_recursive(3, 10, 3, |inner| {
        let combinator = select(&[PaperExpr::Seq, PaperExpr::Choice][..]);
        let combinators = [combinator.clone(), combinator];
        let strategies = [inner.clone(), inner.clone(), inner];
        (0..8, combinators, strategies)
            .prop_map(|(form, combinators, strategies)| compound(form, combinators, strategies))
    })
}

fn compound(form: i32, [f, g]: [PaperExpr; 2], [a, b, c]: [PaperExpr; 3]) -> PaperExpr {
    let name = PaperExpr::name;
    match form {
        // (st s => f a s) b
        0 => PaperExpr::combinator("s", f.apply(a).apply(name("s"))).apply(b),
        // (st s => st t => f t (g s a)) b c
        1 => {
            let body = f.apply(name("t")).apply(g.apply(name("s")).apply(a));
            let curried = PaperExpr::combinator("s", PaperExpr::combinator("t", body));
            curried.apply(b).apply(c)
        }
        // let x = a in f x (g b x)
        2 => {
            let body = f.apply(name("x")).apply(g.apply(b).apply(name("x")));
            PaperExpr::binding("x", a, body)
        }
        // let p = f a in g (p b) (p c)
        3 => {
            let body = g.apply(name("p").apply(b)).apply(name("p").apply(c));
            PaperExpr::binding("p", f.apply(a), body)
        }
        _ => f.apply(a).apply(b),
    }
}
