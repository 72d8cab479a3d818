//! Random values, rules and strategies. There are few labels, so that rules often meet.

use proptest::prelude::*;
use proptest::sample::select;

use super::reference::{Expr, Tree};

fn tree(variables: u32, depth: u32) -> impl Strategy<Value = Tree> + Clone {
    let constant = select(&["X", "Y"][..]).prop_map(|label| Tree::variant(label, Tree::Unit));
    let leaf = prop_oneof![20 => constant, 1 => Just(Tree::Unit), variables => (0..3_u32).prop_map(Tree::Variable)];
    leaf.prop_recursive(depth, 8, 2, |inner| {
        prop_oneof![
            10 => (select(&["A", "B"][..]), inner.clone()).prop_map(|(label, payload)| Tree::variant(label, payload)),
            10 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::variant("P", Tree::pair(a, b))),
            1 => (inner.clone(), inner).prop_map(|(a, b)| Tree::pair(a, b)),
        ]
    })
}

pub fn value() -> impl Strategy<Value = Tree> + Clone {
    tree(1, 3).prop_map(|tree| tree.substituted(&mut |_| Tree::variant("X", Tree::Unit)))
}

/// A linear pattern, and a right side over its variables.
pub fn rule() -> impl Strategy<Value = (Tree, Tree)> + Clone {
    (tree(60, 2), tree(60, 2)).prop_map(|(left, right)| {
        let mut count = 0;
        let left = left.substituted(&mut |_| {
            count += 1;
            Tree::Variable(count - 1)
        });
        (
            left,
            right.substituted(&mut |name| {
                name.checked_rem(count)
                    .map_or(Tree::variant("Y", Tree::Unit), Tree::Variable)
            }),
        )
    })
}

/// A strategy in the paper's language, with every form that it has.
pub fn strategy() -> impl Strategy<Value = Expr> {
    let name = |name: &str| Expr::Name(name.to_owned());
    let st = |name: &str, body| Expr::St(name.to_owned(), Box::new(body));
    let bind =
        |name: &str, value, body| Expr::Let(name.to_owned(), Box::new(value), Box::new(body));
    rule()
        .prop_map(|(left, right)| Expr::Rule(left, right))
        .prop_recursive(3, 10, 3, move |inner| {
            let combinator = select(&[Expr::Seq, Expr::Choice][..]);
            (
                0..8,
                combinator.clone(),
                combinator,
                inner.clone(),
                inner.clone(),
                inner,
            )
                .prop_map(move |(form, f, g, a, b, c)| match form {
                    0 => st("s", f.apply(a).apply(name("s"))).apply(b),
                    1 => st(
                        "s",
                        st("t", f.apply(name("t")).apply(g.apply(name("s")).apply(a))),
                    )
                    .apply(b)
                    .apply(c),
                    2 => bind(
                        "x",
                        a,
                        f.apply(name("x")).apply(g.apply(b).apply(name("x"))),
                    ),
                    3 => bind(
                        "partial",
                        f.apply(a),
                        g.apply(name("partial").apply(b))
                            .apply(name("partial").apply(c)),
                    ),
                    _ => f.apply(a).apply(b),
                })
        })
}
