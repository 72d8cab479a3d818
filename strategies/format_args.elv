// Moves variables into format strings: `println!("{}", n)` becomes `println!("{n}")`.
//
// A call changes only if every argument can move, so nothing is evaluated in another order.

using `use std::{eprint, eprintln, format, format_args, print, println, todo, unimplemented, write, writeln};`
using `use std::{assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne, panic, unreachable};`

// Before the 2021 edition, these do not format a string that has no arguments after it.
let panics = (match name`panic` <+ match name`unreachable`) ; edition "2021"
let asserts = (match name`assert` <+ match name`debug_assert`) ; edition "2021"

// The macros, by how many arguments come before the string.
let after_none =
    match name`format` <+ match name`format_args` <+ match name`print` <+ match name`println` <+ match name`eprint`
    <+ match name`eprintln` <+ match name`todo` <+ match name`unimplemented` <+ panics
let after_one = match name`write` <+ match name`writeln` <+ asserts
let after_two = match name`assert_eq` <+ match name`assert_ne` <+ match name`debug_assert_eq` <+ match name`debug_assert_ne`

// A call that ends at its string.
let is_finished =
    match `$m!($_)` where after_none $m <+ match `$m!($_, $_)` where after_one $m
    <+ match `$m!($_, $_, $_)` where after_two $m

// A string that counts its arguments, as in `{0}`, `{:1$}` and `{:.*}`.
let counts = replace "\{[0-9]|\{[^{}]*(\W[0-9]+\$|\.\*)" ""
let variable = (is identifier <+ is self) ; not (text "^r#")

// The argument after the string goes into its first `{}` or `{:spec}`.
let first_argument = rule `$m!($before..., $s, $x, $rest...)` -> `$m!($before..., $t, $rest...)`
    where (rule `$_` -> `$m!($before..., $s)` ; is_finished) $s, variable $x, not counts $s,
        $t = replace "^((?:[^{]|\{\{|\{\w[^{}]*\})*)\{(:[^{}]*)?\}" "$1{$x$2}" $s

// That is repeated, and stands only if it leaves no argument.
let inline = repeat1 first_argument ; is_finished ; supports "1.58" ; not (allowed "clippy::uninlined_format_args")
example inline: `println!("{} of {:>5.1}", done, total);` => `println!("{done} of {total:>5.1}");`
example inline: `write!(f, "{{}} {name} {:?}", self)` => `write!(f, "{{}} {name} {self:?}")`
example inline: `assert_eq!("{}", s, "not {}", s);` => `assert_eq!("{}", s, "not {s}");`
example inline: `assert_eq!("{}", s);` => unchanged
example inline: `println!("{} {}", n, next());` => unchanged
example inline: `println!("{0} {}", n);` => unchanged
example inline: `println!("{:.*}", digits, x);` => unchanged
example inline: `query!("{}", n);` => unchanged

let format_args = everywhere inline
let main = format_args
