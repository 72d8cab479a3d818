// Removes the code that a constant `true` or `false` makes dead, and what that leaves unused.
//
// To remove a feature flag, import this and give `remove_flag` the rule that decides it:
//
//     let main = remove_flag (rule `flags.new_checkout()` -> `true`)
//
// It assumes that dead code is not the only source of a type, and that a temporary whose drop
// matters comes from a method such as `lock` or `borrow`.

using `use std::{panic, unreachable};`

let boolean = is boolean_literal
let inert = pure ; not (has (is index_expression <+ match `$_ / $_` <+ match `$_ % $_`))

// An operand or a branch drops its temporaries at its own end, and would then hold them for longer.
let no_guard = not (has (match `$_.$m()` where text "^(try_)?(lock|read|write|borrow|borrow_mut)$" $m))

// Operators with a known operand. Code that has an effect stays.
// rewrite: allow dropped-code
let logic =
    rule `!true` -> `false` <+ rule `!false` -> `true`
    <+ rule `false && $_` -> `false` <+ rule `true || $_` -> `true`
    <+ rule `true && $x` -> `$x` where no_guard $x <+ rule `$x && true` -> `$x` where no_guard $x
    <+ rule `false || $x` -> `$x` where no_guard $x <+ rule `$x || false` -> `$x` where no_guard $x
    <+ rule `$x && false` -> `false` where inert $x <+ rule `$x || true` -> `true` where inert $x
example logic: `false && launch()` => `false`
example logic: `launch() && false` => unchanged

// A variable that is a constant, if something branches on it.
def in_its_block s = parent (parent (has s))
let is_tested = parent (is if_expression <+ is binary_expression <+ is unary_expression)
let constant = rule `let $x = $value; $rest...` -> `$new...`
    where boolean $value, in_its_block (match `$x` ; is_tested) $x, $new... = substitute $x $value $rest...
example constant: `let on = true; if on { run(on); }` => `if true { run(true); }`
example constant: `let verbose = true; run(verbose);` => unchanged

let number = match `{ $...; $n }` where text "^-?[0-9][0-9_.]*$" $n
let loses_type =
    match `if true $a else $b` where number $a, not number $b <+ match `if false $a else $b` where number $b, not number $a

// An `if` becomes the branch that runs, unless that is a number which had its type from the other.
// rewrite: allow dropped-code
let branch =
    not loses_type
    ; (rule `if true $then` -> `$then` <+ rule `if true $then else $_` -> `$then`
       <+ rule `if false $_ else $other` -> `$other`
       <+ rule `if $c $then else if false $_` -> `if $c $then`
       <+ not (parent (is else_clause)) ; rule `if false $_` -> `{}`)
    ; (match `{ $...; $_; }` <+ is if_expression <+ no_guard)
example branch: `if false { a(); } else if b { c(); }` => `if b { c(); }`
example branch: `let n = if true { 1 } else { limit };` => unchanged

let may_declare = text "^[\w:]+!" ; not (text "^(e?print(ln)?|write(ln)?|\w*assert\w*|panic|unreachable|trace|debug|info|warn|error)!")
let plain = (is expression_statement <+ is _expression) ; not may_declare
let no_item = plain <+ is let_declaration
let needs_value = parent (is reference_expression <+ is call_expression <+ is field_expression <+ is index_expression
    <+ is match_expression <+ is let_condition <+ is else_clause <+ text "^let (_|ref)\b")

// Its braces go too, where that ends no variable's life later and makes no copy a borrow.
let unbraced =
    parent (is block) ; branch ; rule `{ $all... }` -> `$all...` where plain $all...
    <+ not needs_value ; branch ; rule `{ $e }` -> `$e` where is _expression $e
example unbraced: `fn f() { if true { a(); } if false { b(); } c(if true { d } else { e }); }` => `fn f() { a(); c(d); }`
example unbraced: `fn f() { if true { let guard = a(); } b(); }` => unchanged

// At the end of a block, the variables end there anyway.
let last_branch = rule `{ $before...; $last }` -> `{ $before...; $body... }`
    where $body... = (branch ; rule `{ $all... }` -> `$all...` where no_item $all...) $last
example last_branch: `fn f() -> u8 { a(); if true { let n = b(); n } else { 0 } }` => `fn f() -> u8 { a(); let n = b(); n }`
example last_branch: `fn f() { a(); if true { fn a() {} } }` => unchanged

let jump = is return_expression <+ is break_expression <+ is continue_expression <+ match `panic!($...)` <+ match `unreachable!($...)`

// Nothing runs after a jump. An item there may still be used before it.
// rewrite: allow dropped-code
let after_jump = rule `{ $before...; $jump; $dead... }` -> `{ $before...; $jump; }`
    where jump $jump, not (allowed "unreachable_code unused") $jump, no_item $dead...
example after_jump: `fn f() { return; a(); b() }` => `fn f() { return; }`
example after_jump: `#[allow(unreachable_code)] fn f() { return; a(); }` => unchanged
example after_jump: `fn f() { #[cfg(unix)] return; a(); }` => unchanged

// A `return` that was in an `if` may now end its function.
let was_early = inside (is if_expression)
let last_return = rule fn`$f($ps...) { $before...; return $e; }` -> fn`$f($ps...) { $before...; $e }` where was_early $e, no_guard $e

// A variable that only dead code used. One that holds a value stays, since it drops that.
let holds_nothing = is _literal <+ match `&$place` where inert $place
let unused_let = rule `let $x = $e; $rest...` -> `$rest...`
    where is identifier $x, holds_nothing $e, unused $x $rest..., in_its_block (match `$x`) $x

// A private function that only dead code used, unless a module in another file may see it.
// rewrite: allow dropped-code
let unused_function = rule $file -> $new where not (has (match `mod $_;`)) $file, $new = (one (
    text "^(///.*\n|#\[inline.*\n)*(const |async |unsafe )*fn" ; rule fn`$f($...)` -> ``
        where not (text "^main$") $f, inside (is source_file ; has (match `$f`)) $f,
            not (has (match `$f` <+ (is use_declaration <+ is macro_invocation <+ is macro_definition) ; not (unused $f))) $file)) $file

let pass =
    everywhere (logic <+ constant) ; everywhere last_branch ; everywhere (unbraced <+ branch) ; everywhere after_jump
let leftovers = everywhere (unused_let <+ last_return) ; try unused_function
let dead_code = repeat1 (changed pass) ; repeat (changed leftovers)
def remove_flag decide = changed (everywhere decide) ; try dead_code
let main = dead_code

example main: ```
    use crate::legacy::price;

    fn total(items: &[u8]) -> u8 {
        let fee = 3;
        let is_new = true;
        if is_new && !false {
            return sum(items);
        }
        old_total(items) + fee
    }

    fn old_total(items: &[u8]) -> u8 {
        price(items)
    }
``` => ```
    fn total(items: &[u8]) -> u8 {
        sum(items)
    }
```
